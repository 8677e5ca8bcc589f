// Package planner turns a plant and its orders into a verified plan.
//
// [Make] does the whole job: it validates the plant, nets stock, makes lots, carries on from the
// plan in force, solves, and verifies. Package xlsxio reads plants and writes plans.
package planner

import "github.com/rollplan/rollplan/planner/internal/model"

// The input: a plant, and a row of each of its sheets.
type (
	Plant          = model.Plant
	Settings       = model.Settings
	Objective      = model.Objective
	Machine        = model.Machine
	Product        = model.Product
	Component      = model.Component
	Recipe         = model.Recipe
	Transfer       = model.Transfer
	Bin            = model.Bin
	Order          = model.Order
	Changeover     = model.Changeover
	Shift          = model.Shift
	Downtime       = model.Downtime
	Resource       = model.Resource
	Progress       = model.Progress
	ProgressStatus = model.ProgressStatus
	Pin            = model.Pin
	Recipient      = model.Recipient
	Role           = model.Role
)

// The output: a plan and its parts.
type (
	Plan       = model.Plan
	Task       = model.Task
	Status     = model.Status
	Flow       = model.Flow
	Stock      = model.Stock
	Unplanned  = model.Unplanned
	Change     = model.Change
	ChangeKind = model.ChangeKind
	Remedy     = model.Remedy
	KPIs       = model.KPIs
	Fault      = model.Fault
	Origin     = model.Origin
)

// Problems in the input, and where they are.
type (
	Source     = model.Source
	Problem    = model.Problem
	Severity   = model.Severity
	InputError = model.InputError
)

// AnyNumber is a Back to back of yes.
const AnyNumber = model.AnyNumber

// How input reaches a step.
const (
	Batch      = model.Batch
	Continuous = model.Continuous
	Blocking   = model.Blocking
)

// How firm a task is.
const (
	Done        = model.Done
	Running     = model.Running
	Frozen      = model.Frozen
	Provisional = model.Provisional
	Later       = model.Later
)

// What the floor can report.
const (
	ReportedDone       = model.ReportedDone
	ReportedRunning    = model.ReportedRunning
	ReportedNotStarted = model.ReportedNotStarted
)

// A recipient's place in the mail.
const (
	To   = model.To
	Cc   = model.Cc
	Bcc  = model.Bcc
	From = model.From
)

// What happened to a task since the plan in force.
const (
	Added   = model.Added
	Removed = model.Removed
	Moved   = model.Moved
	Resized = model.Resized
)

// How grave a problem is. Only an Error stops the plan.
const (
	Error   = model.Error
	Warning = model.Warning
	Note    = model.Note
)

// Key is the form in which names are compared: two names are the same if their keys are.
func Key(name string) string { return model.Key(name) }
