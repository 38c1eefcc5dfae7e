//go:build slow

package scaling

import (
	"fmt"
	"html/template"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
	"lockstep/internal/browsertest"
)

// photograph gives what a browser shows of a file.
func photograph(t *testing.T, name, content string, flags ...string) image.Image {
	t.Helper()
	file, shot := filepath.Join(t.TempDir(), name), filepath.Join(t.TempDir(), "shot.png")
	require.NoError(t, os.WriteFile(file, []byte(content), 0o666))
	flags = append(flags, "--window-size=1400,1000", "--hide-scrollbars", "--screenshot="+shot, file)
	require.NoError(t, browsertest.Command(t.Context(), t, flags...).Run())
	f, err := os.Open(shot)
	require.NoError(t, err)
	defer f.Close()
	picture, err := png.Decode(f)
	require.NoError(t, err)
	return picture
}

// census counts the pixels of each colour in an area.
func census(picture image.Image, area image.Rectangle) map[template.CSS]int {
	counts := map[template.CSS]int{}
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			r, g, b, _ := picture.At(x, y).RGBA()
			counts[template.CSS(fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8))]++
		}
	}
	return counts
}

func TestEveryOneOfEqualCurvesCanBeSeen(t *testing.T) {
	const n = 5
	results := append(twins(n), Result{Exercise: strings.Repeat("long name/", 20), Family: "mutex", Status: report.Missing})
	results[0].Exercise = strings.Repeat("longer", 20)
	p := choose(t, "misses", results...)
	d, picture := draw(p, slidePalette), photograph(t, "plot.svg", svgOf(t, p))

	lastOfFirstColumn, firstOfSecond := d.Marks[3*(n-1)], d.Marks[1]
	between := census(picture, image.Rect(int(lastOfFirstColumn.X+markerSize), frameTop-lineWidth, int(firstOfSecond.X-markerSize), int(d.Bottom)))
	for _, hue := range hues[:n] {
		assert.GreaterOrEqual(t, between[hue.onLight], stripe*lineWidth/2, hue.onLight)
	}
	assert.Len(t, census(picture, image.Rect(plotWidth-margin/4, 0, plotWidth, plotHeight)), 1, "no text runs off the side")
}

func TestThePageFollowsTheReadersScheme(t *testing.T) {
	var page strings.Builder
	require.NoError(t, WriteHTML(&page, twins(2)))
	look := func(scheme string) map[template.CSS]int {
		picture := photograph(t, "page.html", page.String(), "--blink-settings=preferredColorScheme="+scheme)
		return census(picture, image.Rect(0, 0, 1400, 800))
	}
	light, dark := look("1"), look("0")
	for _, hue := range hues[:2] {
		assert.Positive(t, light[hue.onLight])
		assert.Positive(t, dark[hue.onDark])
		assert.Zero(t, dark[hue.onLight])
	}
	assert.Positive(t, light["#f4f5f8"], "the ground of every page")
	assert.Positive(t, dark["#12151b"])
	assert.Zero(t, dark["#ffffff"])
}
