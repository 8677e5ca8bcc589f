package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/files"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/issued"
	"github.com/rollplan/rollplan/xlsxio"
)

// output holds the flags of every command that writes a workbook.
type output struct {
	path string
	open bool
}

func (o *output) addFlags(f *flags, usual string) {
	f.StringVarP(&o.path, "output", "o", "", "write to this `FILE`, or into this folder (default: "+usual+")")
	f.BoolVar(&o.open, "open", f.console.desktop, "open the result when it is written")
}

// folder is where the flag says that files go: blank if it does not.
func (o *output) folder() string {
	if o.path == "" || o.isFolder() {
		return o.path
	}
	return filepath.Dir(o.path)
}

func (o *output) isFolder() bool {
	info, err := os.Stat(o.path)
	return err == nil && info.IsDir() || o.path != "" && os.IsPathSeparator(o.path[len(o.path)-1])
}

// check refuses, before time is spent on a search, a path that cannot or must not be written.
func (o *output) check(extension string, inputs ...string) error {
	if o.path == "" {
		return nil
	}
	if err := o.checkName(extension, inputs); err != nil {
		return err
	}
	if info, err := os.Stat(o.folder()); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", o.path, o.folder())
	}
	return nil
}

func (o *output) checkName(extension string, inputs []string) error {
	if o.isFolder() {
		return nil
	}
	if filepath.Ext(o.path) == "" {
		o.path += extension
	}
	switch {
	case isOneOf(o.path, inputs):
		return usagef("%s is the input itself, which is never overwritten. Give -o another name.", o.path)
	case !strings.EqualFold(filepath.Ext(o.path), extension):
		return usagef("the name after -o must end in %s.", extension)
	case issued.Holds(o.path):
		return usagef("%s is the name of an issued plan, which is never overwritten. Give -o another name.", o.path)
	}
	if result, err := xlsxio.IsResult(o.path); err == nil && !result {
		return usagef("%s is a workbook of your own, which is never overwritten. Give -o another name.", o.path)
	}
	return nil
}

// choose returns the path that the flag gives, or else the usual one, unless that would cost a file.
func (o *output) choose(usual string, inputs ...string) string {
	if o.isFolder() {
		usual = filepath.Join(o.path, filepath.Base(usual))
	} else if o.path != "" {
		return o.path
	}
	return freeName(usual, inputs...)
}

// freeName numbers a name of our own choosing until it replaces nothing but an earlier result that
// nobody has edited.
func freeName(path string, inputs ...string) string {
	return files.Numbered(path, func(path string) bool {
		if !files.Exists(path) {
			return false
		}
		if result, err := xlsxio.IsResult(path); err != nil || !result || isOneOf(path, inputs) {
			return true
		}
		plan, err := readPlan(path)
		return !isNotPlan(err) && (err != nil || issued.Edited(plan))
	})
}

// extensionOf is the extension for a copy of a workbook: one with macros must keep its own.
func extensionOf(path string) string {
	if strings.EqualFold(filepath.Ext(path), ".xlsm") {
		return ".xlsm"
	}
	return ".xlsx"
}

func isOneOf(path string, others []string) bool {
	return slices.ContainsFunc(others, func(other string) bool { return files.Same(path, other) })
}
