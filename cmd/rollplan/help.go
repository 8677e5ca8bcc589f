package main

import (
	"context"
	"fmt"
	"io"
)

var helpManual = manual{
	usage:    "help [COMMAND]",
	about:    "Lists the commands, or shows the flags and examples of one.",
	examples: []string{"rollplan help", "rollplan help plan"},
}

type helpCommand struct{ *console }

// Run shows help.
func (c helpCommand) Run(ctx context.Context, args []string) error {
	names, err := c.newFlags(helpManual).parse(args)
	if err != nil {
		return err
	}
	if len(names) == 0 {
		c.overview(c.out())
		return nil
	}
	found, ok := c.find(names[0])
	if !ok {
		return c.unknownCommand(names[0])
	}
	return found.runner.Run(ctx, []string{"--help"})
}

func (c *console) overview(w io.Writer) {
	fmt.Fprint(w, `rollplan plans production, from a workbook to a workbook.

Usage: rollplan COMMAND [flags]
       rollplan FILE             the same as plan

Commands:
`)
	for _, each := range c.commands() {
		fmt.Fprintf(w, "  %-9s %s\n", each.name, each.summary)
	}
	fmt.Fprint(w, `
Examples:
  rollplan demo                              see what a plan looks like
  rollplan new mill.xlsx                     start a workbook of your own
  rollplan plan mill.xlsx                    each morning: make a draft,
  rollplan issue mill-plan-2027-03-01.xlsx   and put it in force

Run "rollplan COMMAND --help" for a command's flags.
`)
}
