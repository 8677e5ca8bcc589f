// Rollbench measures rollplan's methods on public benchmarks, repeats the papers' experiments and
// makes large workbooks. It verifies every solution. Run "rollbench help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/spf13/pflag"
)

// command is one thing that rollbench does. It declares its flags and returns what to run once
// they have been parsed.
type command struct {
	name, arguments, summary string
	// least and most bound the number of arguments.
	least, most int
	declare     func(*pflag.FlagSet) action
}

type action func(ctx context.Context, args []string, out io.Writer) error

const anyNumber = 1 << 30

// commands lists the tools, then the papers' experiments. Each has a file of its own.
func commands() []command {
	return []command{
		{"run", "FOLDER [SET | INSTANCE | SET/INSTANCE | panel]...", "run a method on the benchmarks in FOLDER/best.csv", 1, anyNumber, declareRun},
		{"workbook", "FOLDER INSTANCE OUT.xlsx", "write a benchmark instance as a planner's workbook", 3, 3, declareWorkbook},
		{"scale", "IN.xlsx OUT.xlsx", "write a workbook with more work in it", 2, 2, declareScale},
		{"soak", "", "roll random plants through upsets, and shrink and save what fails", 0, 0, declareSoak},
		{"live", "PLANT.xlsx | EXAMPLE | bottling", "play the floor for a month, and plan each morning", 1, 1, declareLive},
		{"known", "", "plan random plants that are built round a known plan", 0, 0, declareKnown},
		{"bounds", "FOLDER [SET | INSTANCE | SET/INSTANCE]...", "compare the lower bounds with the best known values", 1, anyNumber, declareBounds},
		{"mills", "", "time and rank the variants of stages on the shops of Mills (2002)", 0, 0, declareMills},
		{"amcc", "FOLDER", "run amcc on the classic set in FOLDER, beside table 1 of Pacciarelli (2002)", 1, 1, declareAMCC},
		{"asadathorn", "", "compare shifting-bottleneck with the rules on the assembly shops of Asadathorn (1997)", 0, 0, declareAsadathorn},
	}
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := execute(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "rollbench:", err)
		os.Exit(1)
	}
}

func execute(ctx context.Context, args []string, out io.Writer) error {
	if len(args) == 0 || args[0] == "help" || args[0] == "--help" || args[0] == "-h" {
		for _, c := range commands() {
			fmt.Fprintf(out, "rollbench %s %s\n    %s\n", c.name, c.arguments, c.summary)
		}
		fmt.Fprintln(out, "\nrollbench COMMAND --help lists a command's flags.")
		return nil
	}
	for _, c := range commands() {
		if c.name == args[0] {
			return c.execute(ctx, args[1:], out)
		}
	}
	return fmt.Errorf("unknown command %q: rollbench help lists them", args[0])
}

func (c command) execute(ctx context.Context, args []string, out io.Writer) error {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.Usage = func() {
		fmt.Fprintf(out, "rollbench %s %s\n    %s\n\n%s", c.name, c.arguments, c.summary, flags.FlagUsages())
	}
	act := c.declare(flags)
	switch err := flags.Parse(args); {
	case errors.Is(err, pflag.ErrHelp):
		return nil
	case err != nil:
		return err
	case flags.NArg() < c.least || flags.NArg() > c.most:
		return fmt.Errorf("usage: rollbench %s %s", c.name, c.arguments)
	}
	return act(ctx, flags.Args(), out)
}
