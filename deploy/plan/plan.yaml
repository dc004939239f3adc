# A plan for the files in examples/tutorial.
name: motor
currency: EUR
asOf: 2024-12-31
factors:
  Age: {bands: [18, 25, 40, 60]}
  Fuel: {levels: [Petrol, Diesel]}
  Use: {levels: [Private, Business]}
frequency: {family: poisson, factors: [Age, Fuel, Use]}
severity: {family: gamma, factors: [Fuel]}
columns:
  exposures: {policy: Policy, territory: Region, start: Start, end: End}
  claims: {claim: Claim, policy: Policy, lossDate: Loss date, reportDate: Report date, amount: Incurred}
