package work

import (
	"fmt"
	"path"
	"regexp"
	"strings"
)

// Bounds on the written answers of one tree.
const (
	MaxAnswerBytes   = 20 << 20
	maxAnswersBytes  = 60 << 20
	maxAnswersInTree = 100
)

// As in ANSWERS.md, answers-1.md, Answers.md.txt and lab1_answers.txt.
var answerName = regexp.MustCompile(`(?i)(^|[^a-z])answers?([^a-z].*)?\.(md|markdown|txt)$`)

// IsPDF reports whether a file is named as a PDF.
func IsPDF(name string) bool { return strings.EqualFold(path.Ext(name), ".pdf") }

// IsAnswer reports whether a file is named as a written answer.
func IsAnswer(name string) bool {
	base := path.Base(name)
	return (IsPDF(base) || answerName.MatchString(base) && !goEnding.MatchString(base)) && !strings.ContainsAny(base[:1], "~#")
}

// Answer is a file that is named as a written answer.
type Answer struct {
	Path    string
	Content []byte // only with [Tree.ReadAnswers]
	Problem string // why there is no content
}

// Answers lists the files that are named as written answers, by path.
func (t *Tree) Answers() (answers []Answer) {
	for _, name := range t.searched() {
		if f := t.files[name]; IsAnswer(name) {
			a := f.answer
			if a.Path = name; f.problem != "" {
				a.Problem = f.problem
			}
			answers = append(answers, a)
		}
	}
	if len(answers) > maxAnswersInTree {
		answers = answers[:maxAnswersInTree+1]
		answers[maxAnswersInTree].Content = nil
		answers[maxAnswersInTree].Problem = fmt.Sprintf("only %d written answers of one hand-in are kept, so neither is any after it", maxAnswersInTree)
	}
	return answers
}

func (t *Tree) readAnswer(e Entry) Answer {
	switch {
	case e.Size > MaxAnswerBytes:
		return Answer{Problem: fmt.Sprintf("it has %.1f MB, and the limit is %d MB", float64(e.Size)/(1<<20), MaxAnswerBytes>>20)}
	case t.answerBytes+e.Size > maxAnswersBytes:
		return Answer{Problem: fmt.Sprintf("the written answers of one hand-in may have %d MB in all", maxAnswersBytes>>20)}
	}
	t.answerBytes += e.Size
	content, err := e.read(e.Size)
	if err != nil {
		return Answer{Problem: "it is damaged, has a password or cannot be opened"}
	}
	return Answer{Content: content}
}
