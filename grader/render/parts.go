package render

import "html/template"

// Parts gives the templates of [HTML], for a page that holds reports among other things. "exercise"
// takes a report.Exercise, and needs the styles "base.css", "page.css" and "walk.css", and at the
// end of the page the scripts "nodes.js" and "page.js". "code" takes a line of [Coloured].
func Parts(replayCommand string) (*template.Template, error) { return parsePage(replayCommand, nil) }
