package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/internal/words"
)

// manual is a command's page of help.
type manual struct {
	// usage is the command's name and its arguments.
	usage, about string
	examples     []string
}

// flags reads a command's arguments.
type flags struct {
	*pflag.FlagSet
	console *console
	manual  manual
	// expert holds the flags that --help leaves to --help-all.
	expert *pflag.FlagSet
}

func (c *console) newFlags(m manual) *flags {
	name, _, _ := strings.Cut(m.usage, " ")
	f := &flags{pflag.NewFlagSet(name, pflag.ContinueOnError), c, m, pflag.NewFlagSet(name, pflag.ContinueOnError)}
	f.SortFlags, f.expert.SortFlags = false, false
	f.SetOutput(io.Discard)
	return f
}

// parse reads the arguments and returns the files among them. After showing help it returns [pflag.ErrHelp].
func (f *flags) parse(args []string) ([]string, error) {
	f.BoolVar(&f.console.json, "json", f.console.json, "print the result as one JSON object, for scripts")
	help, all := f.BoolP("help", "h", false, "show this page"), new(bool)
	if f.expert.HasFlags() {
		f.BoolVar(all, "help-all", false, "show the flags that tune the methods too")
	}
	ordinary := f.FlagUsagesWrapped(100)
	f.AddFlagSet(f.expert)
	if err := f.Parse(args); err != nil {
		return nil, f.mistake(err)
	}
	if !*help && !*all {
		return f.Args(), nil
	}
	c := f.console
	c.sayf("Usage: rollplan %s [flags]\n\n%s\n\nExamples:", f.manual.usage, f.manual.about)
	c.list(f.manual.examples)
	fmt.Fprintf(c.out(), "\nFlags:\n%s", ordinary)
	if *all {
		fmt.Fprintf(c.out(), "\nTuning:\n%s", f.expert.FlagUsagesWrapped(100))
	}
	return nil, pflag.ErrHelp
}

// parseFile is parse for a command that takes exactly one file.
func (f *flags) parseFile(args []string) (string, error) {
	paths, err := f.parse(args)
	switch {
	case err != nil:
		return "", err
	case len(paths) == 0 || paths[0] == "":
		return "", usagef("%s needs a file. For example: %s", f.Name(), f.manual.examples[0])
	case len(paths) > 1:
		return "", usagef("%s takes one file, and got %s: %s. Put quotation marks around anything that has a space in it.",
			f.Name(), words.Count(len(paths), "name"), strings.Join(paths, ", "))
	}
	return paths[0], nil
}

// parseNone is parse for a command that takes no file.
func (f *flags) parseNone(args []string) error {
	paths, err := f.parse(args)
	if err == nil && len(paths) > 0 {
		return usagef("%s takes no file, and got %s.", f.Name(), paths[0])
	}
	return err
}

func (f *flags) mistake(err error) error {
	text := err.Error() + "."
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		f.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
		name, dashes := unknown.GetSpecifiedName(), "--"
		if letters := unknown.GetSpecifiedShortnames(); letters != "" {
			name, dashes = letters, "-"
		}
		text = fmt.Sprintf("%s has no flag %s%s.%s", f.Name(), dashes, name, didYouMean("--", name, names))
	} else if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		text = fmt.Sprintf("--%s cannot be %q: %s.", invalid.GetFlag().Name, invalid.GetValue(), expected(invalid))
	} else if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		text = fmt.Sprintf("--%s needs a value after it.", missing.GetFlag().Name)
	}
	return usagef("%s Run \"rollplan %s --help\" for its flags.", text, f.Name())
}

// expected replaces the wording of package strconv.
func expected(invalid *pflag.InvalidValueError) string {
	switch invalid.GetFlag().Value.Type() {
	case "int", "uint64":
		return "give a whole number, 0 or more"
	case "float64":
		return "give a number, such as 12.5"
	case "bool":
		return "give the flag alone"
	}
	return invalid.Unwrap().Error()
}
