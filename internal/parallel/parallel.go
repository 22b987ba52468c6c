// Package parallel spreads independent work over GOMAXPROCS goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls work(i) for every i in [0, n), in no fixed order. It stops handing
// out work once ctx ends, and then returns ctx's error.
func For(ctx context.Context, n int, work func(i int)) error {
	var next atomic.Int64
	run := func() {
		for ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			work(i)
		}
	}
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		workers.Go(run)
	}
	run()
	workers.Wait()
	return ctx.Err()
}

// Chunks covers [0, n) with calls work(lo, hi) of at most size indices each.
func Chunks(ctx context.Context, n, size int, work func(lo, hi int)) error {
	size = max(size, 1)
	return For(ctx, (n+size-1)/size, func(c int) { work(c*size, min(n, (c+1)*size)) })
}

// Both runs a and b side by side.
func Both(a, b func()) {
	var other sync.WaitGroup
	other.Go(b)
	a()
	other.Wait()
}
