package main

import (
	"context"
	"runtime"
	"runtime/debug"
	"strings"
)

// version is set by the linker in a release.
var version string

// programVersion falls back on what the go command stamps into a build from a clone.
func programVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "development"
}

var versionManual = manual{
	usage:    "version",
	about:    "Shows the version of the program. Every plan has it on its Notes sheet.",
	examples: []string{"rollplan version", "rollplan --version"},
}

type versionCommand struct{ *console }

type versionResult struct {
	outcome
	Version string `json:"version"`
}

// Run prints the version.
func (c versionCommand) Run(_ context.Context, args []string) error {
	if err := c.newFlags(versionManual).parseNone(args); err != nil {
		return err
	}
	c.result = &versionResult{Version: programVersion()}
	c.sayf("rollplan %s (%s/%s)", programVersion(), runtime.GOOS, runtime.GOARCH)
	return nil
}
