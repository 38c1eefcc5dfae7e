package checker

// defaultHold is how many steps a strategy may spend without a call ending. Holds are multiples of it.
const defaultHold = 500
