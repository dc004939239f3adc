name: motor
currency: EUR
factors:
  Fuel: {levels: [Petrol, Diesel]}
frequency: {family: poisson, factors: [Fuel]}
severity: {family: gamma}
asOf: 2024-12-31
refresh: 1s
donorRefresh: 1s
