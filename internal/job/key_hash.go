package job

import (
	"context"
	"maps"

	"forge-studio/internal/cache"
)

type digester func(path string) (cache.Digest, error)

func (k key) resolve(digestOf digester) (cache.Parts, error) {
	parts := maps.Clone(k.known)
	for name, paths := range k.files {
		var all string
		for _, path := range paths {
			digest, err := digestOf(path)
			if err != nil {
				return nil, err
			}
			all += digest
		}
		if len(paths) > 1 {
			all = cache.DigestOf([]byte(all))
		}
		parts[name] = cache.FilePart(all)
	}
	return parts, nil
}

// pendingKey is a key whose files are being hashed, perhaps while the stage already runs.
type pendingKey struct {
	key
	digestOf digester
	stamps   map[string]cache.Stamp
	done     chan struct{}
	parts    cache.Parts
	err      error
}

func (k key) begin(digestOf digester) *pendingKey {
	p := &pendingKey{key: k, digestOf: digestOf, stamps: map[string]cache.Stamp{}, done: make(chan struct{})}
	for _, paths := range k.files {
		for _, path := range paths {
			p.stamps[path], _ = cache.StampOf(path)
		}
	}
	go func() {
		defer close(p.done)
		p.parts, p.err = k.resolve(digestOf)
	}()
	return p
}

func (p *pendingKey) wait(ctx context.Context) (cache.Parts, error) {
	select {
	case <-p.done:
		return maps.Clone(p.parts), p.err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// changed names a file that is no longer what it was when the key was begun.
func (p *pendingKey) changed(parts cache.Parts) string {
	for path, before := range p.stamps {
		if now, err := cache.StampOf(path); err != nil || now != before {
			return path
		}
	}
	// A write within one tick of the disk's clock leaves the stamp as it was.
	if again, err := p.resolve(p.digestOf); err != nil || !maps.Equal(again, parts) {
		return "an input"
	}
	return ""
}
