package main

import (
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// A progressBar is the one progress line on standard error.
type progressBar struct {
	mu    sync.Mutex
	bar   *progressbar.ProgressBar
	total int
}

// progress returns the callback for a library's Progress option, or nil if
// standard error is no terminal. A total of 0 means that the end is not known.
// Nothing shows during the first half second.
func (a *app) progress() func(stage string, done, total int) {
	if !isTerminal(a.stderr) {
		return nil
	}
	start := time.Now()
	return func(stage string, done, total int) {
		if time.Since(start) < 500*time.Millisecond {
			return
		}
		if total <= 0 {
			total = -1 // a spinner
		}
		p := &a.bar
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.bar == nil || p.total != total {
			p.clearLocked()
			p.total = total
			p.bar = progressbar.NewOptions(total,
				progressbar.OptionSetWriter(a.stderr), progressbar.OptionThrottle(100*time.Millisecond),
				progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetDescription(stage),
				progressbar.OptionShowCount(), progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish())
		}
		p.bar.Describe(stage)
		_ = p.bar.Set(done) // progress is a courtesy: a failed write must not end the work
	}
}

// clear removes the line, so that other output starts on a clean one.
func (p *progressBar) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clearLocked()
}

func (p *progressBar) clearLocked() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
