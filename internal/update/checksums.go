package update

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"aead.dev/minisign"
)

// The files by which a release vouches for all its others.
const (
	ChecksumsName = "checksums.txt"
	SignatureName = ChecksumsName + ".minisig"
)

// Checksums is the signed part of a release.
type Checksums struct {
	Version string
	// Oldest is the oldest version that may update to this one in place.
	Oldest string
	// Digests holds each file's SHA-256 in hex, by name.
	Digests map[string]string
}

// signedComment is the signature's trusted comment, which keeps an old release from passing for a new one.
const signedComment = "forge-studio %s updates from %s"

// Text is the list as sha256sum writes it.
func (c Checksums) Text() []byte {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(c.Digests)) {
		text = fmt.Appendf(text, "%s  %s\n", c.Digests[name], name)
	}
	return text
}

// Signature returns the content of SignatureName.
func (c Checksums) Signature(key minisign.PrivateKey) []byte {
	return minisign.SignWithComments(key, c.Text(), fmt.Sprintf(signedComment, c.Version, c.Oldest), "the checksums of a FORGE Studio release")
}

// Verify reads checksums that the key has signed.
func Verify(key string, text, signature []byte) (Checksums, error) {
	var public minisign.PublicKey
	if err := public.UnmarshalText([]byte(key)); err != nil {
		return Checksums{}, fmt.Errorf("this build's update key is damaged: %w", err)
	}
	var parsed minisign.Signature
	if !minisign.Verify(public, text, signature) || parsed.UnmarshalText(signature) != nil {
		return Checksums{}, errors.New("its signature does not fit the key that is built into this program")
	}
	c := Checksums{Digests: map[string]string{}}
	if _, err := fmt.Sscanf(parsed.TrustedComment, signedComment, &c.Version, &c.Oldest); err != nil {
		return Checksums{}, errors.New("its signature names no version")
	}
	for line := range strings.Lines(string(text)) {
		digest, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		c.Digests[name] = digest
	}
	return c, nil
}
