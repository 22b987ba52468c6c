package input

// A Dialect settles the points on which solvers read one model file differently.
type Dialect struct{}
