package tuning

import (
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver"
)

func TestEveryFieldHasAFlagThatTakesWhatItsHelpOffers(t *testing.T) {
	var o solver.Options
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	AddFlags(flags, &o.Tuning)
	flags.VisitAll(func(f *pflag.Flag) {
		_, values, listed := strings.Cut(strings.ReplaceAll(f.Usage, " (default)", ""), ": ")
		if !listed {
			values = "5"
		}
		require.NoError(t, f.Value.Set("-1"))
		assert.Error(t, o.Check(), f.Name)
		for value := range strings.SplitSeq(values, ", ") {
			require.NoError(t, f.Value.Set(value))
			assert.NoError(t, o.Check(), f.Name)
		}
	})
	for field, value := range reflect.ValueOf(o.Tuning).Fields() {
		assert.False(t, value.IsZero(), field.Name)
	}
}
