//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakMB returns a finished process's peak resident memory. Linux counts from
// the fork, so the figure is never below this program's own peak.
func peakMB(state *os.ProcessState) float64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin": // bytes there, kilobytes elsewhere
		return float64(usage.Maxrss) / (1 << 20)
	}
	return float64(usage.Maxrss) / (1 << 10)
}
