package config

import (
	"strings"
	"time"
	_ "time/tzdata" // A deadline must not depend on what the machine has installed.

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// abbreviations name half of a year, so they are no zone for a term. Some would load all the same.
var abbreviations = map[string]string{
	"EST": "America/New_York", "EDT": "America/New_York", "CST": "America/Chicago", "CDT": "America/Chicago",
	"MST": "America/Denver", "MDT": "America/Denver", "PST": "America/Los_Angeles", "PDT": "America/Los_Angeles",
	"BST": "Europe/London", "CEST": "Europe/Berlin",
}

func (r *reader) zone(n *node) *time.Location {
	name := r.text(n, "UTC")
	if strings.EqualFold(name, "UTC") {
		return time.UTC
	} else if zone := loadZone(name); zone != nil {
		return zone
	}
	if guess := nearestZone(name); guess != "" {
		r.fail(n, "timezone cannot be %q; did you mean %q?", name, guess)
	} else {
		r.fail(n, `timezone cannot be %q; name a region and a city of the IANA database, such as "Europe/Berlin"`, name)
	}
	return time.UTC
}

func loadZone(name string) *time.Location {
	if name == "Local" || name == "localtime" || abbreviations[name] != "" {
		return nil
	}
	zone, _ := time.LoadLocation(name)
	return zone
}

// nearestZone tries the spellings near a name, since package time cannot list its zones.
func nearestZone(typed string) string {
	if zone := abbreviations[strings.ToUpper(typed)]; zone != "" || len(typed) > 40 {
		return zone
	}
	name := strings.ReplaceAll(cases.Title(language.English).String(strings.ReplaceAll(typed, "_", " ")), " ", "_")
	guesses := []string{name, strings.ToUpper(name)}
	for _, region := range []string{"Europe", "America", "Asia", "Australia", "Africa", "Pacific"} {
		guesses = append(guesses, region+"/"+name[strings.LastIndex(name, "/")+1:])
	}
	for i := 1; i <= len(name) && strings.Contains(name, "/"); i++ {
		head, tail := name[:i], name[min(i+1, len(name)):]
		guesses = append(guesses, head+tail)
		if tail != "" {
			guesses = append(guesses, head+tail[:1]+name[i:i+1]+tail[1:])
		}
		for letter := 'a'; letter <= 'z'; letter++ {
			guesses = append(guesses, head+string(letter)+name[i:], head+string(letter)+tail)
		}
	}
	for _, guess := range guesses {
		if loadZone(guess) != nil {
			return guess
		}
	}
	return ""
}
