package config

import _ "embed" // for the template

// Template is the course file of a new course. A line that starts with "# " is prose, and any
// other comment is an example that is valid without its "#".
//
//go:embed template.toml
var Template string
