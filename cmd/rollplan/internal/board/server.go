package board

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/page"
)

var (
	//go:embed board.html
	boardHTML string
	//go:embed board.js
	boardScript string
	//go:embed choose.js
	chooseScript string
	//go:embed move.js
	moveScript string
	//go:embed board.css
	boardStyle string
)

const (
	// longestWait is how long a tab's question for news is held open.
	longestWait = 25 * time.Second
	// mostRequestBytes is far more than the ids of any load.
	mostRequestBytes = 1 << 20
)

// Server is a board on a port of this computer alone.
type Server struct {
	// URL is the address to open. It has the key.
	URL string

	listener  net.Listener
	port, key string
}

// Listen takes a free port on 127.0.0.1, and makes a key for it.
func Listen() (*Server, error) {
	listener, err := net.Listen("tcp4", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("cannot serve the board: %w", err)
	}
	s := &Server{listener: listener, key: rand.Text(), port: strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)}
	s.URL = "http://127.0.0.1:" + s.port + "/?key=" + s.key
	return s, nil
}

// Serve answers requests until ctx ends.
func (s *Server) Serve(ctx context.Context, b *Board) error {
	server := &http.Server{Handler: s.guard(b.routes(s.key)), ReadHeaderTimeout: longestWait}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // Serve reports what matters.
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// guard keeps out other users of this computer, by the key, and other sites in the planner's browser.
// The key is in the address of every request, since a cookie would go to every port of this computer.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		ownHost := r.Host == "127.0.0.1:"+s.port || r.Host == "localhost:"+s.port
		origin := r.Header.Get("Origin")
		switch {
		case !ownHost || origin != "" && origin != "http://"+r.Host:
			http.Error(w, "The board answers only its own page.", http.StatusForbidden)
		case s.isKey(r.URL.Query().Get("key")):
			next.ServeHTTP(w, r)
		default:
			http.Error(w, "Open the whole address that rollplan printed, with its key.", http.StatusForbidden)
		}
	})
}

func (s *Server) isKey(text string) bool {
	return subtle.ConstantTimeCompare([]byte(text), []byte(s.key)) == 1
}

// request is the body of every action. Each takes the fields that it needs.
type request struct {
	// Revision is that of the plan that the tab shows.
	Revision int      `json:"revision"`
	Tasks    []string `json:"tasks"`
	Machine  string   `json:"machine"`
	Minute   int      `json:"minute"`
	question
}

// action is run with the lock held, on a board that has a plan and no search.
type action func(context.Context, request) error

func (b *Board) routes(key string) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", asset("text/html", strings.NewReplacer("{{key}}", key, "{{answers}}", answersHTML).Replace(boardHTML)))
	mux.Handle("GET /board.js", asset("text/javascript", page.GanttScript+boardScript+chooseScript+moveScript+answersScript))
	mux.Handle("GET /board.css", asset("text/css", page.GanttStyle+boardStyle+answersStyle))
	mux.HandleFunc("GET /state", b.serveState)
	mux.HandleFunc("GET /order", b.serveOrder)
	mux.HandleFunc("POST /stop", b.serveStop)
	for name, act := range map[string]action{
		"drop": b.drop, "lock": b.lock, "undo": b.undo, "redo": b.redo, "search": b.searchLonger, "save": b.save, "issue": b.issue,
		"move-on": b.moveOn,
	} {
		mux.Handle("POST /"+name, b.serveAction(act))
	}
	mux.HandleFunc("POST /confirm", b.serveConfirm)
	b.answerRoutes(mux)
	return mux
}

func asset(kind, content string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", kind+"; charset=utf-8")
		fmt.Fprint(w, content)
	}
}

func reply[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // The tab has gone.
}

// serveState answers once there is a step that the tab has not seen.
func (b *Board) serveState(w http.ResponseWriter, r *http.Request) {
	// A tab that gives no numbers has seen nothing.
	step, _ := strconv.Atoi(r.FormValue("step"))
	revision, _ := strconv.Atoi(r.FormValue("revision"))
	b.mutex.Lock()
	changed, upToDate := b.changed, step == b.step
	b.mutex.Unlock()
	if upToDate {
		select {
		case <-changed:
		case <-r.Context().Done():
		case <-time.After(longestWait):
		}
	}
	b.mutex.Lock()
	s := b.state(revision)
	b.mutex.Unlock()
	reply(w, http.StatusOK, s)
}

func (b *Board) serveOrder(w http.ResponseWriter, r *http.Request) {
	b.mutex.Lock()
	v := b.current()
	b.mutex.Unlock()
	var told message
	if v != nil {
		told.Lines = explain(v.plan, r.FormValue("name"))
	}
	reply(w, http.StatusOK, told)
}

func (b *Board) serveStop(w http.ResponseWriter, _ *http.Request) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.search != nil {
		b.search.stop()
	}
	reply(w, http.StatusOK, b.state(0))
}

// serveConfirm is no action, since the board may have no plan yet.
func (b *Board) serveConfirm(w http.ResponseWriter, _ *http.Request) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.confirmLosses()
	reply(w, http.StatusOK, b.state(0))
}

func (b *Board) serveAction(act action) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var body request
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, mostRequestBytes)).Decode(&body); err != nil {
			http.Error(w, "The request cannot be read.", http.StatusBadRequest)
			return
		}
		status, s := b.perform(act, body)
		reply(w, status, s)
	}
}

// perform refuses an action on a plan that the tab has not seen, so that two tabs cannot undo each
// other's work. A refusal is told to that tab alone.
func (b *Board) perform(act action, r request) (int, state) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	var err error
	status, said := http.StatusConflict, b.message
	switch {
	case r.Revision != b.revision:
		err = errors.New("nothing was done: the plan had changed meanwhile, perhaps in another tab. This is the plan as it is now")
	case b.search != nil:
		err = errors.New("a search is running. Wait for it, or press Stop")
	case b.current() == nil:
		err = errors.New("there is no plan yet")
	default:
		b.message = message{}
		// An issue must not stop half way because its tab was closed.
		status, err = http.StatusUnprocessableEntity, act(b.life, r)
	}
	if err != nil {
		b.message = said
		s := b.state(r.Revision)
		s.Message = failure(err)
		return status, s
	}
	b.announce()
	return http.StatusOK, b.state(r.Revision)
}
