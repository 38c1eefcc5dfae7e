package dashboard

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"mime"
	"net/http"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// handIn is a submission in its place.
type handIn struct {
	*scoring.Submission
	file       file
	assignment string
	exercise   *exercise.Exercise
}

func (d *dashboard) handIn(r *http.Request) (handIn, error) {
	f, err := d.fileOn(r.Context(), r.URL.Query().Get("student"))
	if err != nil {
		return handIn{}, err
	}
	wanted := r.URL.Query().Get("submission")
	for _, a := range f.Term.Assignments {
		for _, e := range a.Work {
			if i := slices.IndexFunc(e.Submissions, func(s scoring.Submission) bool { return decimal(s.ID) == wanted }); i >= 0 {
				return handIn{&e.Submissions[i], f, a.ID, e.Exercise}, nil
			}
		}
	}
	return handIn{}, notFound("This student has no such submission.")
}

var notPlain = regexp.MustCompile(`[^A-Za-z0-9]+`)

// folder names the download and the one folder in it. No shell needs it quoted.
func (h handIn) folder() string {
	return notPlain.ReplaceAllString(fmt.Sprintf("%s-%.40s-%.8s", h.exercise.ID, h.file.Student.ID, h.Source), "-")
}

// ownFiles gives what the course has added to the exercise, as it was when the report was made.
func (d *dashboard) ownFiles(ctx context.Context, h handIn) (exercise.Files, error) {
	if h.Report == nil {
		return h.exercise.Own, nil
	}
	basis, err := d.Book.Basis(ctx, h.Report.Basis.Name)
	if err != nil {
		return nil, err
	}
	return basis.Exercise.Own, nil
}

func (d *dashboard) serveReport(w http.ResponseWriter, r *http.Request) error {
	h, err := d.handIn(r)
	if err != nil {
		return err
	} else if h.Report == nil {
		return notFound("This submission has no report.")
	}
	result, err := d.Book.Result(r.Context(), h.Report, *h.exercise)
	if err != nil {
		return err
	}
	replay, student := "lockstep replay --sandbox --dir "+h.folder()+"/work", h.file.Student.ID
	if h.Report.Basis.Own != "" {
		replay += " --course " + h.folder() + "/course"
	}
	var page bytes.Buffer
	if err := render.HTML(&page, report.Total(h.Report.Basis.Version, 0, []report.Exercise{result}), replay,
		render.Link{Text: h.file.Course.Name, Address: "./"},
		render.Link{Text: h.file.Name, Address: studentAddress(student) + "#" + h.exercise.ID},
		render.Link{Text: "source", Address: versionAddress(student, h.assignment, h.ID)},
		render.Link{Text: fmt.Sprintf("handed in %s, scored before any penalty", h.file.Course.Format(h.At))},
		render.Link{Text: "download it, and replay where you unpack it", Address: downloadAddress(student, h.ID)},
	); err != nil {
		return err
	}
	// The page has a script. In a sandbox, it could reach no other page even if a student ruled it.
	w.Header().Set("Content-Security-Policy", "sandbox allow-scripts allow-downloads; frame-ancestors 'none'")
	send(w, http.StatusOK, &page)
	return nil
}

// serveDownload sends a zip with all that the report's replay command needs.
func (d *dashboard) serveDownload(w http.ResponseWriter, r *http.Request) error {
	h, err := d.handIn(r)
	if err != nil {
		return err
	}
	source, err := d.Book.Source(r.Context(), h.Source)
	if err != nil {
		return err
	}
	own, err := d.ownFiles(r.Context(), h)
	if err != nil {
		return err
	}
	files := exercise.Files{}
	for name, content := range source.Files {
		files["work/"+contained(name)] = content
	}
	for name, content := range own {
		files["course/"+name] = content
		files["course/"+config.File] = []byte("# This folder has the course's own files for one exercise, for `lockstep replay --course`.\n")
	}
	packed, err := pack(h.folder(), files, h.At)
	if err != nil {
		return err
	}
	sendFile(w, "attachment", "application/zip", h.folder()+".zip", packed)
	return nil
}

// contained keeps a student's path from leaving the folder, on Windows too.
func contained(name string) string {
	if name = strings.NewReplacer(`\`, "_", ":", "_").Replace(name); !fs.ValidPath(name) {
		return notPlain.ReplaceAllString(name, "_")
	}
	return name
}

func pack(folder string, files exercise.Files, at time.Time) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: folder + "/" + name, Method: zip.Deflate, Modified: at})
		if err == nil {
			_, err = entry.Write(files[name])
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}

// serveAnswer sends a written answer. Only a PDF is for the browser to show.
func (d *dashboard) serveAnswer(w http.ResponseWriter, r *http.Request) error {
	student := r.URL.Query().Get("student")
	answers, err := d.answersOf(r.Context(), student)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(answers, func(a *gradebook.Answer) bool { return decimal(a.ID) == r.URL.Query().Get("answer") })
	if i < 0 {
		return notFound("There is no such written answer.")
	}
	a := answers[i]
	content, err := d.Book.Document(r.Context(), a.Document)
	if err != nil {
		return err
	}
	name := notPlain.ReplaceAllString(fmt.Sprintf("%s-%.40s-%.60s", a.Assignment, student, strings.TrimSuffix(a.Name, path.Ext(a.Name))), "-")
	if isPDF(a.Name, content) {
		sendFile(w, "inline", "application/pdf", name+".pdf", content)
	} else {
		sendFile(w, "attachment", "text/plain", name+".txt", content)
	}
	return nil
}

// answersOf gives a student's written answers, or for "", those in entries whose names fit nobody.
func (d *dashboard) answersOf(ctx context.Context, student string) (answers []*gradebook.Answer, err error) {
	if student == "" {
		err = d.Book.View(ctx, func(l *gradebook.Ledger) error { answers = slices.Clone(l.UnownedAnswers()); return nil })
		return answers, err
	}
	f, err := d.fileOn(ctx, student)
	for _, a := range f.Term.Assignments {
		for _, answer := range a.Answers {
			answers = append(answers, answer.Answer)
		}
	}
	return answers, err
}

// sendFile sends what a student has made. The sandbox gives it an origin that is not ours.
func sendFile(w http.ResponseWriter, disposition, kind, name string, content []byte) {
	w.Header().Set("Content-Security-Policy", "sandbox; frame-ancestors 'self'")
	w.Header().Set("Content-Type", kind)
	w.Header().Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": name}))
	_, _ = w.Write(content) // a reader who has left needs no answer
}
