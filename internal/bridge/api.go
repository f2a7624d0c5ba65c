// Package bridge is all that the window's page can ask for. The exported methods of API are what
// Wails binds: each checks its arguments, since the page is not trusted, and then calls studio.
//
// After changing a method or a type that one uses, run `go generate ./internal/bridge`.
package bridge

//go:generate go run ./tsgen ../../frontend/src/api/generated.ts

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"sync"

	"forge-studio/internal/assets"
	"forge-studio/internal/feed"
	"forge-studio/internal/studio"
	"forge-studio/internal/uistate"
)

// API is bound to the page.
type API struct {
	ctx    context.Context
	studio *studio.Studio
	host   Host
	feed   *feed.Feed
	state  *uistate.Store
	grants assets.Grants
	assets assets.Server

	batchGranted sync.Once

	mu sync.Mutex
	// booted is set once the page listens; until then, opened files wait.
	booted  bool
	waiting []Opened
	unsaved string
}

// Window is the side of the bridge that the native window calls. The page cannot reach it.
type Window struct{ API *API }

// New connects a studio to a host, until ctx ends.
func New(ctx context.Context, s *studio.Studio, host Host) Window {
	state, err := uistate.Open(filepath.Join(s.Folders().Data, "window.json"))
	if err != nil {
		s.Logger().Warn().Err(err).Send()
	}
	a := &API{ctx: ctx, studio: s, host: host, feed: feed.New(), state: state}
	a.assets.Plane = a.feed.Plane
	a.grantRemembered()
	context.AfterFunc(ctx, s.Subscribe(a.feed.Add))
	go a.feed.Run(ctx, func(update feed.Update) { host.Emit(eventUpdate, update) })
	return Window{a}
}

// Handler serves voxels and pictures.
func (w Window) Handler() http.Handler { return w.API.assets.Handler() }

// settle is deferred by methods that handle users' files. Wails never answers a call that panics,
// and ends the app over a result that holds NaN: both become errors here.
func (a *API) settle(result any, err *error) {
	if cause := recover(); cause != nil {
		a.studio.Logger().Error().Str("stack", string(debug.Stack())).Msg(fmt.Sprint(cause))
		*err = errors.New("FORGE Studio hit a bug. The log in " + a.studio.Folders().Logs + " has the details.")
	}
	if _, unfit := json.Marshal(result); unfit != nil {
		reflect.ValueOf(result).Elem().SetZero()
		*err = errors.Join(*err, fmt.Errorf("the file holds a number that is not finite: %w", unfit))
	}
}
