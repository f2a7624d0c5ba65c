package update

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/semver"
)

const (
	// patience is how long a server may stay silent.
	patience = 30 * time.Second
	// maxListing limits every answer but the archive itself.
	maxListing = 32 << 20
)

// published is a release as GitHub's API lists it.
type published struct {
	Tag        string  `json:"tag_name"`
	Notes      string  `json:"body"`
	URL        string  `json:"html_url"`
	Draft      bool    `json:"draft"`
	Prerelease bool    `json:"prerelease"`
	Assets     []asset `json:"assets"`
}

type asset struct {
	Name string `json:"name"`
	Size int64  `json:"size"`
	URL  string `json:"browser_download_url"`
}

func (p published) version() string { return strings.TrimPrefix(p.Tag, "v") }

func (p published) isBeta() bool { return p.Prerelease || semver.Prerelease("v"+p.version()) != "" }

func (p published) asset(name string) (asset, bool) {
	for _, a := range p.Assets {
		if a.Name == name {
			return a, true
		}
	}
	return asset{}, false
}

// isNewer is false for a version that cannot be read.
func isNewer(number, than string) bool { return semver.Compare("v"+number, "v"+than) > 0 }

// newest returns the channel's highest release above this build's version, or nil.
func (b Build) newest(ctx context.Context, channel string) (*published, error) {
	listing, err := b.read(ctx, b.API+"/repos/"+b.Repository+"/releases?per_page=100")
	if err != nil {
		return nil, err
	}
	var releases []published
	if json.Unmarshal(listing, &releases) != nil {
		return nil, errors.New("the answer was not GitHub's list of releases; a proxy or a login page may stand in between")
	}
	var best *published
	highest := b.Version
	for _, release := range releases {
		if !release.Draft && (channel == "beta" || !release.isBeta()) && isNewer(release.version(), highest) {
			best, highest = &release, release.version()
		}
	}
	return best, nil
}

func (b Build) checksums(ctx context.Context, release *published) (Checksums, error) {
	var files [2][]byte
	for i, name := range []string{ChecksumsName, SignatureName} {
		a, found := release.asset(name)
		if !found {
			return Checksums{}, fmt.Errorf("version %s is refused: it has no %s", release.version(), name)
		}
		var err error
		if files[i], err = b.read(ctx, a.URL); err != nil {
			return Checksums{}, err
		}
	}
	sums, err := Verify(b.PublicKey, files[0], files[1])
	if err == nil && sums.Version != release.version() {
		err = fmt.Errorf("it was signed as version %s", sums.Version)
	}
	if err != nil {
		return Checksums{}, fmt.Errorf("version %s is refused: %w", release.version(), err)
	}
	return sums, nil
}

func (b Build) read(ctx context.Context, url string) ([]byte, error) {
	var data []byte
	err := b.fetch(ctx, url, maxListing, func(piece []byte) error {
		data = append(data, piece...)
		return nil
	})
	return data, err
}

// fetch hands over the first limit bytes of an answer, piece by piece.
func (b Build) fetch(ctx context.Context, url string, limit int64, take func(piece []byte) error) error {
	watched, giveUp := context.WithCancel(ctx)
	defer giveUp()
	silence := time.AfterFunc(patience, giveUp)
	defer silence.Stop()
	request, err := http.NewRequestWithContext(watched, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	request.Header.Set("User-Agent", "forge-studio")
	explain := func(what string, err error) error {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if watched.Err() != nil {
			err = fmt.Errorf("no answer for %s", patience)
		}
		return fmt.Errorf("%s (%w); check the connection, and try again", what, err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return explain("cannot reach "+request.URL.Host, errors.Unwrap(err))
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return refusal(response)
	}
	for body, buffer := io.LimitReader(response.Body, limit), make([]byte, 256<<10); ; silence.Reset(patience) {
		n, err := body.Read(buffer)
		if err := take(buffer[:n]); err != nil {
			return err
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return explain("the download was cut off", err)
		}
	}
}

func refusal(response *http.Response) error {
	if response.StatusCode != http.StatusTooManyRequests && response.Header.Get("X-Ratelimit-Remaining") != "0" {
		return fmt.Errorf("%s answered %s; try again later", response.Request.URL.Host, response.Status)
	}
	when := "later"
	if reset, err := strconv.ParseInt(response.Header.Get("X-Ratelimit-Reset"), 10, 64); err == nil {
		when = "after " + time.Unix(reset, 0).Format("15:04")
	}
	return errors.New("this network has used up GitHub's limit on requests; try again " + when)
}
