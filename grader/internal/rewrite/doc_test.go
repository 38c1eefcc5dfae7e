// The slow tests run each program in testdata under many schedules. A case must, by its folder:
//
//   - same: give what the original gives, with no race. Generated statements join these, and
//     -args -seed N -generated N gives others.
//   - faulty: show the race, panic or deadlock that its comment names, at that line.
//   - chance: reach exactly the outcomes that it lists, and repeat each from its seed.
//   - made: report exactly the allocations that it lists, by name.

package rewrite
