// Package xlsxio reads plants and plans from Excel workbooks, and writes them.
//
// [ReadPlant] takes a workbook as planners keep it, and [WritePlan] saves the plan that
// [planner.Make] finds for it. [ReadPlan] reads a plan back, and [WritePlant] writes an input.
package xlsxio
