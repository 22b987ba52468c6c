package main

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// A progressBar is the one progress line on a terminal. The usual libraries for
// this link an HTTP stack, whose start-up would outweigh a small check.
type progressBar struct {
	mu      sync.Mutex
	shownOn io.Writer // nil while the line is blank
	due     time.Time
}

// progress returns the callback for a library's Progress option, or nil if
// standard error is no terminal. A total of 0 means that the end is not known.
// Nothing shows during the first half second.
func (a *app) progress() func(stage string, done, total int) {
	if !isTerminal(a.stderr) {
		return nil
	}
	start, p := time.Now(), &a.bar
	return func(stage string, done, total int) {
		p.mu.Lock()
		defer p.mu.Unlock()
		now := time.Now()
		if now.Sub(start) < 500*time.Millisecond || now.Before(p.due) {
			return
		}
		p.shownOn, p.due = a.stderr, now.Add(100*time.Millisecond)
		p.draw(progressText(stage, done, total, now.Sub(start)))
	}
}

func progressText(stage string, done, total int, elapsed time.Duration) string {
	const width = 20
	elapsed = elapsed.Round(time.Second)
	if total <= 0 {
		return fmt.Sprintf("%s: %d (%v)", stage, done, elapsed)
	}
	filled := min(max(done, 0), total) * width / total
	return fmt.Sprintf("%s [%s%s] %d/%d (%v)", stage, strings.Repeat("=", filled), strings.Repeat(" ", width-filled), done, total, elapsed)
}

// draw overwrites the line. Progress is a courtesy, so a failed write is ignored.
func (p *progressBar) draw(text string) {
	_, _ = fmt.Fprintf(p.shownOn, "\r%-70.70s\r", text)
}

// clear blanks the line, so that other output starts on a clean one.
func (p *progressBar) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shownOn != nil {
		p.draw("")
		p.shownOn = nil
	}
}
