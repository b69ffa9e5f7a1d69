"""Makes the totals under a priced parts list."""

from reportgen.messages import Message
from reportgen.results.worked import Quotation


def quotation_rows(quotation: Quotation) -> list[tuple[Message, float]]:
    """Return the labels and amounts. The label of a total says so if parts without a price are left out."""

    def total(code: str) -> Message:
        label = Message(f"label.{code}")
        return (
            Message("label.of-priced", label=label, count=quotation.unpriced) if quotation.unpriced else label
        )

    rows = [(total("subtotal"), quotation.subtotal)]
    if quotation.vat is not None:
        rows += [
            (Message("label.vat-at", rate=quotation.vat_rate), quotation.vat),
            (total("total"), quotation.total),
        ]
    return rows
