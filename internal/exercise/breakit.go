package exercise

// FlawedFolder is the folder of a starter that holds the code to break, if there is any.
const FlawedFolder = "flawed"

// BreakIt makes an exercise that gives flawed code and asks for a schedule that breaks it. There
// is no half of that, so one check holds all the points.
func BreakIt(id, title string) Exercise {
	return Exercise{
		ID: id, Title: title, Family: "breakit", Allows: Allowed{Maps},
		WantsSchedule: true, Points: &Points{Safety: defaultPoints},
	}
}
