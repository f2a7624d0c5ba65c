package event

import (
	"fmt"
	"strings"
)

// Level is the weight of a log line.
type Level string

// The levels, lightest first.
const (
	Debug Level = "debug"
	Info  Level = "info"
	Warn  Level = "warn"
	Error Level = "error"
)

// MaxLogBytes is the length past which a log line is cut.
const MaxLogBytes = 4000

// Log is a line of text for the user.
type Log struct {
	Level   Level  `json:"level"`
	Message string `json:"message"`
	// Failure marks the line that repeats the job's error.
	Failure bool `json:"failure,omitempty"`
}

// ParseLevel understands the usual names of levels, and takes any other for Info.
func ParseLevel(name string) Level {
	switch strings.ToLower(strings.TrimSpace(name)) {
	case "debug", "trace":
		return Debug
	case "warn", "warning":
		return Warn
	case "error", "err", "critical", "fatal":
		return Error
	}
	return Info
}

// Log sends message as valid UTF-8 of bounded length.
func (s Sink) Log(level Level, message string) {
	if len(message) > MaxLogBytes {
		message = fmt.Sprintf("%s… (%d more bytes)", message[:MaxLogBytes], len(message)-MaxLogBytes)
	}
	s(Event{Kind: KindLog, Log: &Log{Level: level, Message: strings.ToValidUTF8(message, "\uFFFD")}})
}

// Logf is Log with a format.
func (s Sink) Logf(level Level, format string, args ...any) {
	s.Log(level, fmt.Sprintf(format, args...))
}
