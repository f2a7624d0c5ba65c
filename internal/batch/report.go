package batch

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"encoding/csv"
	"fmt"
	"html"
	"image/png"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"forge-studio/internal/atomicfile"
	"forge-studio/internal/history"
	"forge-studio/internal/volume"
	"forge-studio/internal/volume/nifti"
)

const (
	csvName, htmlName = "summary.csv", "summary.html"
	thumbnailPixels   = 160
	// Up to this many thumbnails are inside the page, so that it can be sent on as one file.
	maxEmbedded = 1000
)

//go:embed report.css
var reportStyle string

type row struct {
	Item
	job history.Summary
}

func (q *Queue) writeReport() error {
	view := q.View(0, -1)
	rows := make([]row, len(view.Items))
	for i, item := range view.Items {
		if rows[i].Item = item; item.Job.ID != "" {
			record := item.Record()
			rows[i].job = record.Summary()
		}
	}
	if err := atomicfile.WriteFunc(filepath.Join(q.dir, csvName), func(w io.Writer) error { return writeCSV(w, rows) }); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(q.dir, htmlName), q.page(view, rows))
}

func writeCSV(w io.Writer, rows []row) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil { // tells Excel that it is UTF-8
		return err
	}
	table := [][]string{{"input", "status", "workflow", "seconds", "retries", "image", "job_dir", "error"}}
	for _, r := range rows {
		table = append(table, []string{asText(r.Path), string(r.Status), asText(r.job.WorkflowID), strconv.FormatFloat(r.job.Seconds, 'f', 2, 64),
			strconv.Itoa(r.Retries), asText(r.job.Image), asText(r.job.JobDir), asText(r.Error)})
	}
	return csv.NewWriter(w).WriteAll(table)
}

// asText keeps a spreadsheet from reading a cell as a formula, a number or a date. One that splits
// at semicolons or tabs starts a cell after those too.
func asText(cell string) string {
	var guarded strings.Builder
	atStart := true
	for i, r := range cell {
		if atStart && (strings.ContainsRune("=+-@", r) || i == 0 && r >= '0' && r <= '9') {
			guarded.WriteByte('\'')
		}
		guarded.WriteRune(r)
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (r == ' ' || r == '"')
	}
	return guarded.String()
}

// page escapes every text that comes from a file or a job.
func (q *Queue) page(view View, rows []row) []byte {
	var page bytes.Buffer
	fmt.Fprintf(&page, "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>Batch summary</title>\n<style>%s</style>\n", reportStyle)
	fmt.Fprintf(&page, "<h1>%d of %d done, %d failed</h1>\n<main>\n", view.Counts[Done], view.Total, view.Counts[Failed])
	root := commonFolder(rows)
	for _, r := range rows {
		fmt.Fprintf(&page, "<figure class=%q>", r.Status)
		if source := q.thumbnail(r.job, len(rows) <= maxEmbedded); source != "" {
			fmt.Fprintf(&page, `<img loading="lazy" alt="The middle slice" src="%s">`, source)
		} else if r.Error != "" {
			fmt.Fprintf(&page, "<p>%s</p>", html.EscapeString(r.Error))
		} else {
			page.WriteString("<p>No image</p>")
		}
		name := html.EscapeString(strings.TrimPrefix(r.Path, root))
		if folder, err := filepath.Rel(q.dir, r.job.JobDir); err == nil {
			name = fmt.Sprintf(`<a href="%s">%s</a>`, html.EscapeString((&url.URL{Path: filepath.ToSlash(folder) + "/"}).String()), name)
		}
		fmt.Fprintf(&page, "<figcaption>%s<small>%s %s</small></figcaption></figure>\n", name, r.Status, html.EscapeString(r.job.WorkflowID))
	}
	page.WriteString("</main></html>\n")
	return page.Bytes()
}

func commonFolder(rows []row) string {
	if len(rows) == 0 {
		return ""
	}
	folder, _ := filepath.Split(rows[0].Path)
	for _, r := range rows {
		for !strings.HasPrefix(r.Path, folder) {
			folder, _ = filepath.Split(folder[:len(folder)-1])
		}
	}
	return folder
}

// thumbnail returns the source of a job's picture, or nothing where it has none. It draws each once.
func (q *Queue) thumbnail(job history.Summary, embed bool) string {
	if job.Image == "" {
		return ""
	}
	name := "thumbnails/" + url.PathEscape(job.JobID) + ".png"
	path := filepath.Join(q.dir, name)
	picture, err := os.ReadFile(path)
	if err != nil {
		image, err := nifti.ReadFrame(job.Image, 0)
		var encoded bytes.Buffer
		if err != nil || (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, volume.Thumbnail(image, thumbnailPixels)) != nil {
			return ""
		}
		picture = encoded.Bytes()
		embed = os.MkdirAll(filepath.Dir(path), 0o777) != nil || atomicfile.Write(path, picture) != nil || embed
	}
	if embed {
		return "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture)
	}
	return name
}
