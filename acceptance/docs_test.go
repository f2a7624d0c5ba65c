//go:build linux

package acceptance

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"forge-studio/internal/testtool"
)

func TestFirstModuleWorksAsTheManualGivesIt(t *testing.T) {
	t.Parallel()
	u, page := newUser(t), testtool.Read(t, "../docs/modules.md")
	for _, file := range regexp.MustCompile("(?s)`(\\w+\\.\\w+)`:\n\n```\\w+\n(.*?)```").FindAllStringSubmatch(page, -1) {
		u.write(file[1], file[2])
	}
	var statuses []string
	for _, command := range regexp.MustCompile(`(?m)^forge-studio (demo .*)`).FindAllStringSubmatch(page, -1) {
		for _, stage := range u.job(strings.Fields(command[1])...).Stages {
			statuses = append(statuses, stage.Status)
		}
	}
	if got := strings.Join(statuses, " "); got != "complete complete cached complete" {
		t.Errorf("statuses = %s", got)
	}
}

func TestManualsLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("../docs/*.md")
	for _, page := range append(pages, "../README.md") {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(testtool.Read(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
