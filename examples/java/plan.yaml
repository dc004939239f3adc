name: motor
currency: EUR
factors:
  Fuel: {levels: [Petrol, Diesel]}
  Age: {bands: [18, 25, 60]}
frequency: {family: poisson, factors: [Fuel, Age]}
severity: {family: gamma, factors: [Fuel]}
release: {maxMove: 5%, every: 1d}
