package xlsxio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// Read a workbook, plan it and write the plan.
func Example() {
	plant, err := xlsxio.ReadPlant("../testdata/cases/changeovers.xlsx")
	if err != nil {
		log.Fatal(err) // a *planner.InputError lists every problem with its cell
	}
	plan, err := planner.Make(context.Background(), plant, planner.Options{Iterations: 200, Threads: 1})
	if err != nil {
		log.Fatal(err)
	}
	folder, err := os.MkdirTemp("", "plans")
	if err != nil {
		log.Fatal(err)
	}
	written, err := xlsxio.WritePlan(filepath.Join(folder, "plan.xlsx"), plan, xlsxio.WriteOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, task := range plan.Tasks {
		fmt.Println(task.Start.Format("15:04"), task.Machine, task.Product)
	}
	fmt.Println("wrote", filepath.Base(written))
	_ = os.RemoveAll(folder)
	// Output:
	// 06:00 Mixer White
	// 06:40 Mixer Yellow
	// 07:20 Mixer Black
	// wrote plan.xlsx
}
