package console

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"lockstep/grader/render"
	"lockstep/grader/report"
)

// CheckFormats lists what [Edition.Check] can write.
var CheckFormats = []string{"text", "json", "github", "gradescope", "classroom50"}

// memoryOf has the formats whose service kills a job that takes more.
var memoryOf = map[string]int64{"gradescope": render.GradescopeMemory}

// reportWriter writes a report in one of checkFormats.
type reportWriter func(w io.Writer, r report.Report) error

// writerOf is called before grading, so that nobody waits for a grade that cannot be written.
func writerOf(format, root, replayCommand string) (reportWriter, error) {
	terminal := func(w io.Writer) render.Terminal {
		t := render.Detect(w)
		t.ReplayCommand = replayCommand
		return t
	}
	switch format {
	case "text":
		return func(w io.Writer, r report.Report) error { return terminal(w).Report(w, r) }, nil
	case "json":
		return render.WriteJSON[report.Report], nil
	case "github":
		return func(w io.Writer, r report.Report) error {
			return errors.Join(terminal(w).Actions(w, r, inWorkspace(root)), appendSummary(r, replayCommand))
		}, nil
	case "gradescope":
		return asJSON(terminal(nil).Gradescope), nil
	case "classroom50":
		begun, err := render.NewClassroom50(os.Getenv, time.Now())
		if err != nil {
			return nil, fmt.Errorf("--format %s: %w", format, err)
		}
		return asJSON(func(r report.Report) (render.Classroom50Result, error) { return terminal(nil).Classroom50(begun, r) }), nil
	}
	return nil, fmt.Errorf("--format %q: choose one of %s", format, strings.Join(CheckFormats, ", "))
}

func asJSON[T any](convert func(report.Report) (T, error)) reportWriter {
	return func(w io.Writer, r report.Report) error {
		converted, err := convert(r)
		if err != nil {
			return err
		}
		return render.WriteJSON(w, converted)
	}
}

// saveReleaseBody writes what Classroom 50 shows a student: the findings, with their traces.
func saveReleaseBody(stderr io.Writer, dir string, r report.Report, replayCommand string) error {
	return save(stderr, filepath.Join(dir, render.Classroom50Body), func(w io.Writer, text string) error {
		_, err := io.WriteString(w, text)
		return err
	}, render.Markdown(r, replayCommand, render.Classroom50BodyLimit))
}

// inWorkspace gives the submission's folder within the repository that a job has checked out.
func inWorkspace(root string) string {
	folder, err := filepath.Rel(os.Getenv("GITHUB_WORKSPACE"), root)
	if err != nil || !filepath.IsLocal(folder) {
		return "."
	}
	return filepath.ToSlash(folder)
}

// appendSummary adds to the job's summary, if there is a job. GitHub drops one that is too long.
func appendSummary(r report.Report, replayCommand string) error {
	name := os.Getenv("GITHUB_STEP_SUMMARY")
	if name == "" {
		return nil
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	written, err := file.Seek(0, io.SeekEnd)
	if err == nil {
		_, err = file.WriteString(render.Markdown(r, replayCommand, render.SummaryLimit-int(written)))
	}
	return errors.Join(err, file.Close())
}
