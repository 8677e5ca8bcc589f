package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// smallBenchmarks writes a folder of instances on which spt is worked out by hand.
func smallBenchmarks(t *testing.T) string {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"best.csv": "set,file,variant,lower,best\njob,a.txt,plain,,8\nlate,a.txt,tardiness-1.3,,2\nheld,a.txt,blocking,,8\n" +
			"flex,b.fjs,plain,,4\nflow,c.hfs,plain,,7\nparts,tree.dag,plain,,7\nparts,fork.dag,plain,,5\n",
		"cpsat-10s.csv": "set,file,variant,best,cpsat\nflex,b.fjs,plain,4,4\n",
		"a.txt":         "2 2  0 3 1 2  0 4 1 1",
		"b.fjs":         "1 2 2  1  2 1 9 2 5",
		"c.hfs":         "2 2  2 1  3 2  4 2",
		"tree.dag":      "3 2 2  0 2  1 2  1 0 3  1 1 5  1 0 2",
		"fork.dag":      "3 2 2  0 1  0 2  1 0 3  1 0 1  1 1 2",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return folder
}

// rollbench returns the output with single spaces.
func rollbench(t *testing.T, args ...string) (string, error) {
	var out strings.Builder
	err := execute(t.Context(), args, &out)
	return strings.Join(strings.Fields(out.String()), " "), err
}

func TestRunGivesTheSameValuesThroughAWorkbook(t *testing.T) {
	folder := smallBenchmarks(t)
	for path, fork := range map[string]string{"--workbook=false": "fork 1 5 5 0.00", "--workbook": "fork skipped"} {
		out, err := rollbench(t, "run", folder, "--method", "spt", path)
		require.NoError(t, err)
		for _, line := range []string{"job a 1 8 8 0.00", "late a 1 4 2 100.00", "held a 1 8 8 0.00", "flex b 1 5 4 25.00", "flow c 1 7 7", "tree 1 7 7", fork} {
			assert.Contains(t, out, line, path)
		}
	}
}

func TestRunWritesMeansAndCSV(t *testing.T) {
	folder := smallBenchmarks(t)
	csv := filepath.Join(folder, "out.csv")
	out, err := rollbench(t, "run", folder, "panel", "--method", "gjs", "--iterations", "5", "--seed", "3,4", "--csv", csv)
	require.NoError(t, err)
	assert.Contains(t, out, "CP-SAT 4 is better")
	assert.Contains(t, out, "flex 2 0 25.00 25.00")
	text, err := os.ReadFile(csv)
	require.NoError(t, err)
	assert.Contains(t, string(text), "flex,b.fjs,plain,gjs,4,5,4,25.000,")
}

func TestChoose(t *testing.T) {
	folder := smallBenchmarks(t)
	for name, want := range map[string]string{"parts": "parts parts", "a": "job", "held/a": "held", "*/a": "job late held", "panel/flex": "flex"} {
		entries, err := choose(folder, []string{name})
		require.NoError(t, err)
		var sets []string
		for _, e := range entries {
			sets = append(sets, e.set)
		}
		assert.Equal(t, want, strings.Join(sets, " "))
	}
}

func TestABadInstanceFailsTheRunButNotTheOthers(t *testing.T) {
	folder := smallBenchmarks(t)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a.txt"), []byte("2 2"), 0o600))
	out, err := rollbench(t, "run", folder, "a", "b", "--method", "edd")
	assert.ErrorContains(t, err, "ends too soon")
	assert.Contains(t, out, "flex b 1 5")
}

func TestWrongUsage(t *testing.T) {
	folder := smallBenchmarks(t)
	for message, args := range map[string][]string{
		"unknown command":    {"walk"},
		"usage":              {"run"},
		"unknown method":     {"run", folder, "--method", "x"},
		"no set or instance": {"run", folder, "x"},
		"names 2 instances":  {"workbook", folder, "parts", filepath.Join(folder, "x.xlsx")},
		"--quantities":       {"scale", "a.xlsx", "b.xlsx"},
		"--ranked":           {"mills", "--ranked", "1"},
	} {
		_, err := rollbench(t, args...)
		assert.ErrorContains(t, err, message)
	}
}

func TestScale(t *testing.T) {
	folder := smallBenchmarks(t)
	small, large := filepath.Join(folder, "small.xlsx"), filepath.Join(folder, "large.xlsx")
	_, err := rollbench(t, "workbook", folder, "late/a", small)
	require.NoError(t, err)
	_, err = rollbench(t, "scale", small, large, "--quantities", "4", "--orders", "3")
	require.NoError(t, err)
	plant, err := xlsxio.ReadPlant(large)
	require.NoError(t, err)
	require.Len(t, plant.Orders, 6)
	last := plant.Orders[5]
	assert.Equal(t, planner.Order{Name: "J2 (3)", Quantity: 4}, planner.Order{Name: last.Name, Quantity: last.Quantity})
	assert.Equal(t, 48*time.Hour+4*6*time.Minute, last.Due.Sub(plant.Settings.PlanStart))
}

func TestEachChangeLeavesTheBestValueReachable(t *testing.T) {
	folder := smallBenchmarks(t)
	for _, change := range []string{"calendar", "operators", "wait", "carried", "calendar,operators,wait,carried"} {
		out, err := rollbench(t, "run", folder, "job", "--iterations", "50", "--change", change)
		require.NoError(t, err)
		assert.Contains(t, out, "job a 1 8 8 0.00", change)
	}
	// The last step's only minute is its setup, which is done while the job is still on the first machine.
	out, err := rollbench(t, "run", folder, "job", "--iterations", "50", "--change", "setup")
	require.NoError(t, err)
	assert.Contains(t, out, "job a 1 7 8")
	_, err = rollbench(t, "run", folder, "--change", "rain")
	assert.ErrorContains(t, err, `unknown change "rain"`)
}

func TestRunMeasuresAWorkbookByItsKPI(t *testing.T) {
	folder := smallBenchmarks(t)
	_, err := rollbench(t, "workbook", folder, "job/a", filepath.Join(folder, "a.xlsx"))
	require.NoError(t, err)
	catalogue := "set,file,kpi,best\nreal,a.xlsx,makespan_min,8\nodd,a.xlsx,profit,8\n"
	require.NoError(t, os.WriteFile(filepath.Join(folder, "best.csv"), []byte(catalogue), 0o600))
	out, err := rollbench(t, "run", folder, "--iterations", "50")
	assert.Contains(t, out, "real a 1 8 8 0.00")
	assert.ErrorContains(t, err, `no KPI "profit"`)
}
