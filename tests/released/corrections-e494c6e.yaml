# Released results that were wrong. A path is as a failing test prints it.
- reason: The surge is simulated, over the safety set of fluids. Michaud's formula took the flow to fall evenly,
    which no valve does, and Joukowsky's left out the pump and the friction that comes back. The steps by hand are now
    Joukowsky's, for the case and the place that govern in the simulation.
  cases:
    dairy-pit-to-silo:
      verdict: fail
      lines[0].verdict: fail
      lines[0].checks[surge].status: fail
      lines[0].checks[surge].value: 1318432.26
      lines[0].steps[peak-pressure].value: 672550.309
      lines[0].steps[surge].value: 547006.585
      lines[0].steps[wave-speed].value: 343.910267
    drag-hose:
      lines[0].checks[surge].value: 1645294.46
      lines[0].steps[imag-surge].value: 475191.773
      lines[0].steps[peak-pressure].value: 1330919.17
      lines[0].steps[surge].value: 491482.344
    measured-slurry:
      lines[0].checks[surge].value: 1006503.22
      lines[0].steps[peak-pressure].value: 518341.123
      lines[0].steps[surge].value: 422497.369
      verdict: fail
      lines[0].verdict: fail
      lines[0].checks[surge].status: fail
      lines[0].steps[wave-speed].value: 342.652051
    pig-farm:
      lines[0].checks[surge].value: 648620.344
      lines[0].steps[imag-surge].value: 197679.116
      lines[0].steps[peak-pressure].value: 647581.236
      lines[0].steps[surge].value: 517918.819
      lines[0].steps[wave-speed].value: 267.458275
    whole-farm:
      lines[0].checks[surge].value: 649392.401
      lines[0].steps[peak-pressure].value: 324370.236
      lines[0].steps[surge].value: 254023.994
      lines[0].steps[wave-speed].value: 269.376275
      lines[1].checks[surge].value: 539220.268
      lines[1].steps[imag-surge].value: 70504.7965
      lines[1].steps[peak-pressure].value: 437632.5
      lines[1].steps[surge].value: 186698.693
    drag-hose-en:
      lines[0].checks[surge].value: 1001400.53
      lines[0].steps[imag-surge].value: 373790.527
      lines[0].steps[peak-pressure].value: 399936.843
      lines[0].steps[surge].value: 342803.212
    drag-hose-nl:
      lines[0].checks[surge].value: 1001400.53
      lines[0].steps[imag-surge].value: 373790.527
      lines[0].steps[peak-pressure].value: 399936.843
      lines[0].steps[surge].value: 342803.212
    slurry-en:
      lines[0].checks[surge].value: 1044089.9
      lines[0].steps[peak-pressure].value: 526964.67
      lines[0].steps[surge].value: 455838.821
      lines[0].steps[wave-speed].value: 343.910267
      verdict: fail
      lines[0].verdict: fail
      lines[0].checks[surge].status: fail
    slurry-nl:
      lines[0].checks[surge].value: 1044089.9
      lines[0].steps[peak-pressure].value: 526964.67
      lines[0].steps[surge].value: 455838.821
      lines[0].steps[wave-speed].value: 343.910267
      verdict: fail
      lines[0].verdict: fail
      lines[0].checks[surge].status: fail
    water-en:
      lines[0].checks[surge].value: 533706.033
      lines[0].steps[peak-pressure].value: 491069.311
    water-nl:
      lines[0].checks[surge].value: 533706.033
      lines[0].steps[peak-pressure].value: 491069.311
- reason: Slurry data without a yield stress was restarted as if it were water. Its stress at 10 per second is
    assumed, so the thickest slurry governs.
  cases:
    dairy-pit-to-silo:
      lines[0].checks[restart].value: 258988.829
      lines[0].steps[restart-pressure].value: 258988.829
    drag-hose:
      lines[0].checks[restart].value: 354302.776
      lines[0].checks[restart].limit: 1666032.16
      lines[0].steps[restart-pressure].value: 354302.776
    pig-farm:
      lines[0].checks[restart].value: 45216.0857
      lines[0].steps[restart-pressure].value: 45216.0857
    whole-farm:
      lines[0].checks[restart].value: 117168.313
      lines[0].steps[restart-pressure].value: 117168.313
    drag-hose-en:
      lines[0].checks[restart].value: 246294.385
      lines[0].checks[restart].limit: 989206.592
      lines[0].steps[restart-pressure].value: 246294.385
    drag-hose-nl:
      lines[0].checks[restart].value: 246294.385
      lines[0].checks[restart].limit: 989206.592
      lines[0].steps[restart-pressure].value: 246294.385
    slurry-en:
      lines[0].checks[restart].value: 156279.808
      lines[0].steps[restart-pressure].value: 156279.808
    slurry-nl:
      lines[0].checks[restart].value: 156279.808
      lines[0].steps[restart-pressure].value: 156279.808
- reason: IMAG's 2 m/s is a rule against surge. It does not hold for hose, nor once the surge is shown to be safe.
  cases:
    drag-hose:
      lines[0].checks[max-velocity].status: pass
      lines[0].checks[max-velocity].limit: 5.0
    pig-farm:
      lines[0].checks[max-velocity].limit: 3.0
    whole-farm:
      lines[0].checks[max-velocity].limit: 3.0
      lines[1].checks[max-velocity].limit: 3.0
    drag-hose-en:
      lines[0].checks[max-velocity].status: pass
      lines[0].checks[max-velocity].limit: 5.0
    drag-hose-nl:
      lines[0].checks[max-velocity].status: pass
      lines[0].checks[max-velocity].limit: 5.0
    water-en:
      lines[0].checks[max-velocity].limit: 3.0
    water-nl:
      lines[0].checks[max-velocity].limit: 3.0
- reason: A line with pressure to spare has the inlet pressure that its case gives, and was reckoned back from its
    outlet.
  cases:
    whole-farm:
      lines[1].checks[high-point].value: 245779.602
      lines[1].pipes[0].start_pressure: 300000.0
      lines[1].pipes[1].start_pressure: 282097.591
      lines[1].steps[pressure-at-point].value: 300000.0
    water-en:
      lines[0].checks[high-point].value: 235664.103
      lines[0].pipes[0].start_pressure: 300000.0
      lines[0].steps[pressure-at-point].value: 300000.0
    water-nl:
      lines[0].checks[high-point].value: 235664.103
      lines[0].pipes[0].start_pressure: 300000.0
      lines[0].steps[pressure-at-point].value: 300000.0
- reason: Its centrifugal pump must be primed for its suction lift, and has no foot valve.
  cases:
    pig-farm:
      verdict: warn
      lines[0].verdict: warn
- reason: Eckstädt's last column holds for thicker slurry; the limit vanished there.
  cases:
    canadian-1973:
      lines[0].pipes[0].eckstaedt_velocity: 0.18
- reason: In the worst case the centrifugal pumps are derated for viscosity.
  cases:
    drag-hose:
      lines[0].checks[high-point].value: 68848.9929
      lines[0].checks[pressure-rating].value: 902458.886
      lines[0].checks[min-velocity].value: 1.17923458
      lines[0].checks[pump-duty].status: fail
      lines[0].checks[pump-duty].value: 0.0328066141
      lines[0].steps[pressure-at-point].value: 902458.886
    drag-hose-en:
      lines[0].checks[high-point].value: 54339.9846
      lines[0].checks[pressure-rating].value: 819510.288
      lines[0].checks[min-velocity].value: 1.30433787
      lines[0].checks[pump-duty].value: 0.0323951539
      lines[0].steps[pressure-at-point].value: 819510.288
    drag-hose-nl:
      lines[0].checks[high-point].value: 54339.9846
      lines[0].checks[pressure-rating].value: 819510.288
      lines[0].checks[min-velocity].value: 1.30433787
      lines[0].checks[pump-duty].value: 0.0323951539
      lines[0].steps[pressure-at-point].value: 819510.288
- reason: A gauge does not see the velocity head, so the calibration finds a consistency that is 0.3 % higher, and
    every loss follows.
  cases:
    measured-slurry:
      lines[0].checks[fluid-range].value: 122.748336
      lines[0].checks[pressure-rating].value: 318555.849
      lines[0].checks[min-velocity].limit: 0.00275433515
      lines[0].checks[pump-duty].value: 318555.849
      lines[0].friction_loss: 201672.628
      lines[0].fitting_loss: 4923.33278
      lines[0].required_pressure: 266906.858
      lines[0].fluid.consistency: 0.942756941
      lines[0].methods.auto: 201672.628
      lines[0].methods.imag: 165905.95
      lines[0].methods.imag-direct: 193741.04
      lines[0].methods.dodge-metzner: 201672.628
      lines[0].pipes[0].reynolds: 633.216075
      lines[0].pipes[0].friction_factor: 0.101071344
      lines[0].pipes[0].gradient: 775.663954
      lines[0].pipes[0].friction_loss: 201672.628
      lines[0].pipes[0].fitting_loss: 4923.33278
      lines[0].pipes[0].fittings[0].zeta: 1.44681703
      lines[0].pipes[0].fittings[0].loss: 3384.3412
      lines[0].pipes[0].fittings[1].zeta: 0.973771927
      lines[0].pipes[0].fittings[1].loss: 759.270498
      lines[0].pipes[0].start_pressure: 266906.858
      lines[0].pipes[0].wall_shear_rate: 122.748336
      lines[0].pipes[0].apparent_viscosity: 0.160506163
      lines[0].pipes[0].critical_velocity: 2.92685954
      lines[0].pipes[0].deposition_velocity: 0.00275433515
      lines[0].pumps[0].pressure: 266906.858
      lines[0].pumps[0].head: 26.5530976
      lines[0].pumps[0].shaft_power: 4852.85197
      lines[0].energy.specific_energy: 485285.197
      lines[0].measurements[0].predicted: 208880.073
      lines[0].measurements[0].reynolds: 218.730972
      lines[0].measurements[0].friction_factor: 0.29259688
      lines[0].measurements[0].consistency: 0.942756941
      lines[0].measurements[0].fanning_factor: 0.07314922
      lines[0].measurements[0].measured_loss: 144884.033
      lines[0].measurements[0].predicted_loss: 148764.105
      lines[0].measurements[0].measured_friction_factor: 0.284818647
      lines[0].measurements[0].measured_friction_head: 14.1345765
      lines[0].measurements[1].predicted: 239402.77
      lines[0].measurements[1].reynolds: 408.757044
      lines[0].measurements[1].friction_factor: 0.156572225
      lines[0].measurements[1].consistency: 0.942756941
      lines[0].measurements[1].fanning_factor: 0.0391430563
      lines[0].measurements[1].measured_loss: 185127.696
      lines[0].measurements[1].predicted_loss: 179530.466
      lines[0].measurements[1].measured_friction_factor: 0.161559137
      lines[0].measurements[1].measured_friction_head: 18.0396632
      lines[0].measurements[2].predicted: 266127.137
      lines[0].measurements[2].reynolds: 633.216075
      lines[0].measurements[2].friction_factor: 0.101071344
      lines[0].measurements[2].consistency: 0.942756941
      lines[0].measurements[2].fanning_factor: 0.0252678361
      lines[0].measurements[2].measured_loss: 205468.824
      lines[0].measurements[2].predicted_loss: 206595.961
      lines[0].measurements[2].measured_friction_factor: 0.100506462
      lines[0].measurements[2].measured_friction_head: 19.9511696
      lines[0].accuracy.median_error: 0.0267805404
      lines[0].accuracy.largest_error: 0.0302344257
      lines[0].accuracy.bias: 0.00548568526
      lines[0].accuracy.mean_deviation: 0.0209049505
      lines[0].accuracy.correlation: 0.988695123
      lines[0].calibration.consistency_factor: 1.12916157
      lines[0].steps[pressure-at-point].value: 318555.849
      lines[0].steps[deposition-velocity].value: 0.00275433515
      lines[0].steps[apparent-viscosity].value: 13.2209555
      lines[0].steps[shear-stress].value: 3.34838643
      lines[0].steps[wall-shear-rate].value: 0.253263572
      lines[0].steps[design-pressure].value: 318555.849
      lines[0].steps[total-loss].value: 206595.961
      lines[0].steps[specific-energy].value: 485285.197
      lines[0].steps[shaft-power].value: 4852.85197
      lines[0].steps[required-pressure].value: 266906.858
      lines[0].steps[fitting-loss].value: 4923.33278
      lines[0].steps[laminar-zeta].value: 1.44681703
      lines[0].steps[friction-loss].value: 201672.628
      lines[0].steps[gradient].value: 775.663954
      lines[0].steps[friction-factor].value: 0.101071344
      lines[0].steps[reynolds].value: 633.216075
      lines[0].steps[wall-stress].value: 19.7018644
      lines[0].steps[profile-factor].value: 0.151084614
      lines[0].steps[plug-fraction].value: 0.148915637
      lines[0].steps[calibrated-consistency].value: 0.942756941
      accuracy.median_error: 0.0267805404
      accuracy.largest_error: 0.0302344257
      accuracy.bias: 0.00548568526
      accuracy.mean_deviation: 0.0209049505
      accuracy.correlation: 0.988695123
- reason: PE100 and hose may take a surge of 1.5 times their rating.
  cases:
    drag-hose:
      lines[0].checks[surge].limit: 2100000.0
    pig-farm:
      lines[0].checks[surge].limit: 1500000.0
    whole-farm:
      lines[0].checks[surge].limit: 1500000.0
      lines[1].checks[surge].limit: 1500000.0
    drag-hose-en:
      lines[0].checks[surge].limit: 2100000.0
    drag-hose-nl:
      lines[0].checks[surge].limit: 2100000.0
    water-en:
      lines[0].checks[surge].limit: 1500000.0
    water-nl:
      lines[0].checks[surge].limit: 1500000.0
- reason: Condensate stays in a level gas line without a trap.
  cases:
    whole-farm:
      lines[2].verdict: warn
    gas-en:
      verdict: warn
      lines[0].verdict: warn
    gas-nl:
      verdict: warn
      lines[0].verdict: warn
