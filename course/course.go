// Package course runs a course. Each of the instructor's commands is one function here, in a file of
// its name, which takes options and writes what there is to say. A student's copy has none of this.
package course
