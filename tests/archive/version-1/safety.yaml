# A stopping rule for toxicity alone.
name: Safety run-in
design: safety
looks: {first: 1, every: 1, last: 30}
toxicity: {acceptable: 0.2, unacceptable: 0.4, false_stop: 0.1}
