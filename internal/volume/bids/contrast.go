package bids

import (
	"regexp"
	"strings"
)

// Contrast picks the suffix of an anatomical image, which a scan does not state. The name of the
// protocol decides, then the timing in seconds, and without either it is T1w.
func Contrast(protocol string, repetition, echo float64) string {
	for _, rule := range [][2]string{
		{`flair|dark.?fluid`, "FLAIR"}, {`t2.?(star|\*)|swi`, "T2starw"}, {`t1|mp.?rage`, "T1w"}, {`t2`, "T2w"},
		{`(^|[^a-z])pdw?([^a-z]|$)`, "PDw"}, {`(^|[^a-z])tof|angio`, "angio"},
	} {
		if regexp.MustCompile(rule[0]).MatchString(strings.ToLower(protocol)) {
			return rule[1]
		}
	}
	switch {
	case echo >= 0.06:
		return "T2w"
	case echo >= 0.02:
		return "T2starw"
	case repetition >= 1.5:
		return "PDw"
	}
	return "T1w"
}

// IsFunctional reports whether the name of a protocol speaks of fMRI.
func IsFunctional(protocol string) bool {
	return regexp.MustCompile(`(?i)bold|fmri|task-`).MatchString(protocol)
}

// Task reads the task from a protocol that is named like func_task-rest.
func Task(protocol string) string {
	if _, rest, found := strings.Cut(protocol, "task-"); found {
		if task, _, _ := strings.Cut(rest, "_"); Label(task) != "" {
			return Label(task)
		}
	}
	return "unknown"
}
