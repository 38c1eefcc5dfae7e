package testing

import "lockstep/checker/sched"

// Test stands in for that of testing/synctest.
func Test(t *T, f func(*T)) {
	if sched.InBubble() {
		panic("synctest.Run called from within a synctest bubble")
	}
	inner := &T{common: common{suite: t.suite, name: t.name}, parent: t, level: t.level + 1}
	t.suite.Bubble(func() { inner.run(t.name+"'s bubble", f) })
}

// Wait stands in for that of testing/synctest.
func Wait() {
	if !sched.InBubble() {
		panic("goroutine is not in a bubble")
	}
	sched.AwaitRest()
	sched.Describe("synctest.Wait()")
}
