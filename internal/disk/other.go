//go:build !windows

package disk

import "os"

func open(path string) (*os.File, error) { return os.Open(path) }

func isLock(error) bool { return false }
