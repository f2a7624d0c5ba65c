package job

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"forge-studio/internal/backend"
	"forge-studio/internal/cache"
	"forge-studio/internal/source"
	"forge-studio/internal/workflow"
)

// keyRules changes when a stage's result could differ under the same parts, as when a helper changes.
const keyRules = "1"

// key holds the parts of a stage's cache key before any file has been read.
type key struct {
	known cache.Parts
	// files count by content, under their part's name. Several under one name count in order.
	files map[string][]string
}

func inputPart(path string) string       { return "input " + filepath.Base(path) }
func calibrationPart(path string) string { return "calibration " + filepath.Base(path) }

func (j *Job) keyOf(st *stage, in flow) key {
	facts, _ := json.Marshal(j.spec.Input.Facts)
	k := key{files: map[string][]string{inputPart(j.spec.Input.Path): {j.spec.Input.Path}}, known: cache.Parts{
		"key rules": keyRules, "FORGE Studio": j.env.Version, "backend": string(st.Backend), "gate": strconv.FormatBool(st.Interactive()),
		"measurement": strconv.Itoa(j.spec.Input.Measurement), "input header": cache.FilePart(cache.DigestOf(facts)),
	}}
	for _, path := range source.FilesOf(j.spec.Input.Path) {
		k.files[inputPart(path)] = []string{path}
	}
	if path := j.spec.Options.CalibrationPath; path != "" {
		k.files[calibrationPart(path)] = []string{path}
		for _, half := range source.FilesOf(path) {
			k.files[calibrationPart(half)] = []string{half}
		}
	}
	if in.chain != "" {
		k.known[cache.EarlierStages] = in.chain
		k.addInputs(in.inputs)
	}
	maps.Copy(k.known, st.identity.Values)
	for name, path := range st.identity.Files {
		k.files[name] = []string{path}
	}
	for i, step := range st.steps {
		prefix := ""
		if len(st.steps) > 1 {
			prefix = step.ID + "."
		}
		k.known[fmt.Sprintf("step %d", i+1)] = fmt.Sprintf("%s (%s)", step.ID, step.Module)
		k.addStep(step, prefix, j.spec.Snapshot.Home())
	}
	return k
}

func (k key) addInputs(inputs []string) {
	var names []string
	for _, path := range inputs {
		names = append(names, filepath.Base(path))
		if info, err := os.Stat(path); err != nil || !info.IsDir() { // the chain holds what is in a folder
			k.files["input files"] = append(k.files["input files"], path)
		}
	}
	k.known["input names"] = cache.FilePart(cache.DigestOf(fmt.Appendf(nil, "%q", names)))
}

func (k key) addStep(step backend.Step, prefix, home string) {
	if len(step.Args)+len(step.Outputs) > 0 {
		k.known[prefix+"args"] = fmt.Sprintf("%q %q", step.Args, step.Outputs)
	}
	bases := []string{home}
	if code := step.Source; code != nil {
		bases = append(bases, code.Roots[0])
		for path, content := range code.Code {
			k.known[prefix+code.Name(path)] = cache.FilePart(cache.DigestOf(content))
		}
	}
	if slices.ContainsFunc(step.Args, func(arg string) bool { return strings.Contains(arg, "{workflow_dir}") }) {
		k.known["the workflow's folder"] = home
	}
	var order []string
	for _, param := range step.Params {
		order = append(order, param.Name+" "+param.Flag+" "+string(param.Type))
		if value, set := step.Values[param.Name]; set {
			k.addValue("parameter "+prefix+param.Name, value, bases)
		}
	}
	slices.Sort(order)
	k.known["the declaration of "+prefix+"parameters"] = cache.FilePart(cache.DigestOf(fmt.Appendf(nil, "%q", order)))
}

// addValue counts a file that a value names by its base name and content, and a folder by its listing.
func (k key) addValue(name string, value any, bases []string) {
	k.known[name] = workflow.FormatValue(value)
	text, isText := value.(string)
	if !isText || text == "" {
		return
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil { // "2" is not 2
		k.known[name] = strconv.Quote(text)
	}
	if !filepath.IsAbs(text) {
		for _, base := range slices.Compact(bases) {
			if files := source.FilesOf(filepath.Join(base, text)); base != "" && len(files) > 0 {
				k.files["the file of "+name] = append(k.files["the file of "+name], files...)
			}
		}
	} else if files := source.FilesOf(text); len(files) > 0 {
		k.known[name], k.files["the file of "+name] = ".../"+filepath.Base(text), files[:1]
		if len(files) > 1 {
			k.files["the other file of "+name] = files[1:]
		}
	} else if listing := folderListing(text); listing != nil {
		k.known["the folder of "+name] = cache.FilePart(cache.DigestOf(listing))
	}
}

func folderListing(dir string) (listing []byte) {
	const most = 20_000
	seen := 0
	_ = filepath.WalkDir(dir+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if seen++; seen > most {
			return filepath.SkipAll
		}
		if err == nil && !entry.IsDir() {
			stamp, _ := cache.StampOf(path)
			listing = fmt.Appendf(listing, "%q %v\n", path, stamp)
		}
		return nil
	})
	return listing
}

const approvalPart = "approval"

func withApproval(parts cache.Parts, reviewed bool) cache.Parts {
	parts = maps.Clone(parts)
	if parts[approvalPart] = "automatic"; reviewed {
		parts[approvalPart] = "reviewed"
	}
	return parts
}

// chainOf covers a stage's key and every file that it left, since later modules may read any of them.
// Who approved the files makes no difference to those modules.
func chainOf(parts cache.Parts, files map[string]string) string {
	parts = maps.Clone(parts)
	delete(parts, approvalPart)
	return cache.DigestOf([]byte(parts.Key() + cache.Parts(files).Key()))
}
