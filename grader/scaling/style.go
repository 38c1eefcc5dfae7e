package scaling

import (
	"html/template"
	"strconv"
)

// style is an exercise's look on every plot. Shape and colour both differ, so that curves can be
// told apart in grey.
type style struct {
	number    int  // of the exercise in its family
	yardstick bool // the line is dashed, and the marker hollow
}

var baselineStyle = style{number: -1, yardstick: true}

// The first six hues are Okabe and Ito's, for readers who are colour-blind.
var hues = []struct{ onLight, onDark template.CSS }{
	{"#0072b2", "#4d9fec"}, {"#d55e00", "#f57d3d"}, {"#009e73", "#2fc79b"}, {"#cc79a7", "#e896c3"},
	{"#e69f00", "#f2c14e"}, {"#56b4e9", "#a5e1fa"}, {"#1d2433", "#f2f4f8"}, {"#7a3fc4", "#a983f2"},
	{"#8a9a1b", "#b9d148"}, {"#a3123a", "#f2506e"}, {"#7a4b22", "#b98f68"},
}

// Shapes are SVG paths around the origin, at most markerSize across.
const (
	disc  = "M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0"
	badge = "M-10 0a10 10 0 1 0 20 0a10 10 0 1 0-20 0"
	pill  = "M-5-5h10a5 5 0 0 1 0 10h-10a5 5 0 0 1 0-10z"
)

var shapes = []string{
	disc,
	"M-7-7h14v14h-14z",                  // square
	"M0-10l9.5 17h-19z",                 // triangle
	"M0-10l10 10-10 10-10-10z",          // diamond
	"M0 10l9.5-17h-19z",                 // triangle, down
	"M-3-9h6v6h6v6h-6v6h-6v-6h-6v-6h6z", // plus
	"M0-10l3 6.5 7 .7-5.3 4.7 1.5 7L0 5.3l-6.2 3.6 1.5-7L-10-2.8l7-.7z", // star
	"M10 0l-17 9.5v-19z", // triangle, right
	"M-5-9l5 5 5-5 4 4-5 5 5 5-4 4-5-5-5 5-4-4 5-5-5-5z", // cross
	"M-10 0l17 9.5v-19z",         // triangle, left
	"M-8-9h16l-6 9 6 9h-16l6-9z", // hourglass
}

// palette colours a picture.
type palette struct {
	Paper, Text, Quiet, Rule, Band, Warn template.CSS
	adapts                               bool // to a dark page
}

var (
	// Programs for slides know little CSS, so a file has plain colours, and its own white ground.
	slidePalette = palette{Paper: "#ffffff", Text: "#1d2433", Quiet: "#626c80", Rule: "#dfe3eb", Band: "#f4f5f8", Warn: "#96600a"}
	pagePalette  = palette{
		Paper: "var(--card)", Text: "var(--text)", Quiet: "var(--quiet)", Rule: "var(--rule)",
		Band: "color-mix(in srgb, var(--rule) 35%, var(--card))", Warn: "var(--warn)", adapts: true,
	}
)

// pen is a style in a palette's colours.
type pen struct {
	Colour        template.CSS
	Fill, Inverse template.CSS // of the marker, and of the number on it
	Halo          template.CSS // parts the marker from the lines behind it
	Width         px
	Shape, Number string
	Pale          bool // a reference has its exercise's hue, and their stripes must differ
	Dashes        string
}

func (p palette) pen(s style) pen {
	made := pen{Colour: p.Quiet, Halo: p.Paper, Width: lineWidth, Shape: pill}
	if s != baselineStyle {
		hue := hues[s.number%len(hues)]
		made.Pale = s.yardstick
		if made.Colour = hue.onLight; p.adapts {
			made.Colour = "light-dark(" + hue.onLight + "," + hue.onDark + ")"
		}
		if s.number < len(shapes) {
			made.Shape = shapes[s.number]
		} else { // more shapes could not be told apart
			made.Shape, made.Number = badge, strconv.Itoa(s.number+1)
		}
	}
	made.Fill, made.Inverse = made.Colour, p.Paper
	if s.yardstick {
		made.Fill, made.Inverse, made.Dashes = p.Paper, made.Colour, "9 6"
	}
	return made
}
