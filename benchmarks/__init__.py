"""The measurements that the docs quote: `make bench` and `make validation` run them."""
