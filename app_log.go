//go:build desktop || dev || bindings

package main

import "github.com/rs/zerolog"

// wailsLog sends Wails' messages to the log file. Its traces hold the results of calls, the
// patient's name among them, and so are dropped.
type wailsLog struct{ log *zerolog.Logger }

func (l wailsLog) Trace(string)           {}
func (l wailsLog) Debug(string)           {}
func (l wailsLog) Print(message string)   { l.log.Debug().Msg(message) }
func (l wailsLog) Info(message string)    { l.log.Debug().Msg(message) }
func (l wailsLog) Warning(message string) { l.log.Warn().Msg(message) }
func (l wailsLog) Error(message string)   { l.log.Error().Msg(message) }
func (l wailsLog) Fatal(message string)   { l.log.Error().Msg(message) }
