package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// tuneCollector delays the first collection until the heap is about 64 MB, which
// most runs never reach, and then returns to the default pace.
func tuneCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(1600) // the first collection is due at 4 MB times 16
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
