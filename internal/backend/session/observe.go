package session

import (
	"os"
	"strconv"

	"forge-studio/internal/backend"
	"forge-studio/internal/backend/wire"
	"forge-studio/internal/cache"
)

// observe notes the files and packages that a dispatcher saw a step use.
func observe(result *backend.Result, reply wire.Message, stepID string) {
	for _, item := range reply.Objects("packages") {
		result.Packages = append(result.Packages, cache.Observation{Label: item.Text("label"), Path: item.Text("path"), Shallow: true})
	}
	if result.Read == nil {
		result.Read = map[string][]backend.ReadFile{}
	}
	for _, item := range reply.Objects("opened") {
		path := item.Text("path")
		result.Read[stepID] = append(result.Read[stepID], backend.ReadFile{Path: path, Listed: item["listed"] == true, Changed: modifiedNs(path) != item.Text("modified")})
	}
	result.Written = append(result.Written, reply.Texts("written")...)
}

func modifiedNs(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return strconv.FormatInt(info.ModTime().UnixNano(), 10)
}
