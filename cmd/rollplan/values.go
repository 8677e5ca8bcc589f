package main

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
)

// parseLimit reads a time limit. A bare number is seconds, as on the Settings sheet.
func parseLimit(text string) (time.Duration, error) {
	text = strings.NewReplacer(" ", "", "min", "m").Replace(text)
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, errors.New("give a time above zero, such as 10s or 2m")
	}
	return limit, nil
}

// choose returns the known name that was typed, whatever its case and however its words are joined.
func choose(what, typed string, known []string) (string, error) {
	spaced := strings.NewReplacer("-", " ", "_", " ")
	for _, name := range known {
		if planner.Key(spaced.Replace(name)) == planner.Key(spaced.Replace(typed)) {
			return name, nil
		}
	}
	return "", usagef("there is no %s %q.%s Choose from: %s.", what, typed, didYouMean("", typed, known), strings.Join(known, ", "))
}

// chooseAll is choose for a list.
func chooseAll(what, typed string, known []string) ([]string, error) {
	var names []string
	for _, item := range strings.FieldsFunc(typed, func(r rune) bool { return r == ',' || r == ';' }) {
		name, err := choose(what, strings.TrimSpace(item), known)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names, nil
}

// methodOf names the method that made a plan.
func methodOf(plan *planner.Plan) string {
	return cmp.Or(plan.Plant.Settings.Method, solver.Methods()[0])
}
