package feed

import (
	"slices"
	"time"

	"forge-studio/internal/event"
)

// Bar is a progress bar of the running stage. SecondsLeft is nil until it can be told.
type Bar struct {
	event.Progress
	SecondsLeft *float64 `json:"seconds_left"`

	since time.Time
	from  float64
}

// advance returns bars with p applied, in a new slice. A finished bar goes.
func advance(bars []Bar, p event.Progress, now time.Time) []Bar {
	p.ID, p.Label, p.Postfix = clip(p.ID, labelBytes), clip(p.Label, labelBytes), clip(p.Postfix, labelBytes)
	bars = slices.Clone(bars)
	i := slices.IndexFunc(bars, func(b Bar) bool { return b.ID == p.ID })
	bar := Bar{Progress: p, since: now, from: p.Current}
	switch {
	case p.Done && i < 0:
		return bars
	case p.Done:
		return slices.Delete(bars, i, i+1)
	case i < 0:
		return append(bars[max(0, len(bars)+1-maxBars):], bar)
	}
	if p.Current >= bars[i].Current {
		bar.since, bar.from = bars[i].since, bars[i].from
	}
	const longest = 365 * 24 * 3600
	left := now.Sub(bar.since).Seconds() * (p.Total - p.Current) / (p.Current - bar.from)
	if left >= 0 && left < longest {
		bar.SecondsLeft = &left
	}
	bars[i] = bar
	return bars
}
