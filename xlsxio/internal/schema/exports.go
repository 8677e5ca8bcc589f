package schema

import (
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
)

// The tables that are turned into others as they are read. A plan's copy of the input has those others.
const (
	OperationsSheet = "Operations"
	StockSheet      = "Stock counts"
	ColumnsSheet    = "Columns"
)

// Derived returns those tables, bound to nothing.
func Derived() []*Table {
	return []*Table{Operations(new(planner.Plant)), StockCounts(new([]Count)), Columns(new([]Rename))}
}

// The columns of Operations that no other table has.
const (
	BareRun     = "Run"
	OrderStatus = "Order status"
)

// Operations returns the table of an ERP's list of operations. Each row appends a recipe, an order
// and a row of progress to rows. The recipe alone has the order, the product and the step.
func Operations(rows *planner.Plant) *Table {
	recipe, order, report := recipes(rows), orders(rows), progress(rows)
	t := &Table{
		Name: OperationsSheet, Aliases: words("Work order operations, Open operations, Job operations, Order operations, Dispatch list"),
		Help: "An ERP's list of operations, one row for each step of each work order. It takes the place of Recipes, Orders and Progress for those orders, and may have any other column of Recipes and the Release, Weight and Deadline of Orders.",
		Records: Records{
			Len:    recipe.Len,
			Clear:  func() { recipe.Clear(); order.Clear(); report.Clear() },
			Append: func(s planner.Source) { recipe.Append(s); order.Append(s); report.Append(s) },
		},
		Columns: slices.Concat(recipe.Columns,
			order.pick("Quantity", "Due", "Customer", "Release", "Weight", "Deadline", "Unit"), report.pick("Made", "Actual start", "Actual end")),
		Traps: slices.Concat(recipe.Traps, order.Traps),
	}
	t.Columns = append(t.Columns,
		Column{Name: BareRun, Field: unstored(Duration).in(time.Minute), Of: "Product",
			Aliases:  words("Run time, Standard time, Std time, Planned time, Estimated time, Operation time, Processing time, Process time, Std hours (h), Standard hours (h), Est hours (h)"),
			StandIns: words("Duration, Hours (h), Minutes (min)"),
			Help:     "Read as Per unit or as Total run, as the setting " + RunSetting + " says."},
		Column{Name: "Status", Use: Extra, Aliases: words("Op status, Operation status, State"), Field: unstored(Choice,
			option(Open, words("new, released, planned, confirmed, firm, pending, scheduled, not started, waiting, ready, queued")...),
			option(Started, words("started, in progress, under way, active, partial")...),
			option(OnHold, words(onHoldWords)...), option(Finished, words(finishedWords)...), option(Cancelled, words(cancelledWords)...)),
			Help: "How far the step is. Cancelled rows are left out, and so is an order whose rows are all done."})
	status := *order.Column("Status")
	status.Name, status.Aliases = OrderStatus, words("Work order status, WO status, Job status")
	t.Columns = append(t.Columns, status)

	number := t.Column("Order")
	number.Use, number.Defines, number.Default, number.Help = Required, true, "", "The work order."
	number.StandIns = words("WO, WO no, MO, MO no, Shop order, Manufacturing order")
	t.Column("Operation").StandIns = words("Description")
	t.Column("Step").StandIns = words("Op, Op seq, Oper")
	t.Column("Quantity").Help = "The work order's whole quantity, including what is done."
	t.Column("Made").Help = "The good quantity that has had this step so far. 0 is not started."
	for i := range t.Columns {
		t.Columns[i].Long = t.Columns[i].Kind == Duration // an ERP counts in hours as often as in minutes
	}
	return t
}

func (t *Table) pick(names ...string) []Column {
	var columns []Column
	for _, name := range names {
		columns = append(columns, *t.Column(name))
	}
	return columns
}

// Count is a row of Stock counts.
type Count struct {
	Product, Bin string
	Quantity     float64
	Source       planner.Source
}

// StockCounts returns the table of a stock list.
func StockCounts(rows *[]Count) *Table {
	var c Count
	return &Table{
		Name: StockSheet, Records: bind(rows, &c, &c.Source), Aliases: words("Stock export, Stocktake"),
		Help: "A stock list as a warehouse system exports it. Its rows add up, and take the place of Stock on Products, or of Holds and Quantity on Bins. " +
			"A product that it does not list keeps what is typed there.",
		Columns: []Column{
			{Name: "Product", Field: name(&c.Product), Use: Required, Names: ProductNames, Aliases: words(productAliases), StandIns: words(productStandIns), Help: "What was counted."},
			{Name: "Quantity", Field: always(Quantity, &c.Quantity), Use: Required, Of: "Product",
				Aliases: words(quantityAliases, "Stock, Count, Counted", stockAliases), StandIns: words("Available, Balance, Amount"), Help: "How much is there."},
			{Name: "Bin", Field: name(&c.Bin), Names: BinNames, Aliases: words("Silo, Tank"), StandIns: words("Location, Storage location"),
				Help: "Where it is. A place that is not on Bins counts as outside bins."},
			rowUnit(),
		},
	}
}

// Rename is a row of Columns.
type Rename struct {
	Yours, Ours, Sheet string
	Source             planner.Source
}

// Ignore is the name on Columns for what is not to be read.
const Ignore = "ignore"

// Columns returns the table of the planner's own names for sheets, headers and words.
func Columns(rows *[]Rename) *Table {
	var r Rename
	return &Table{
		Name: ColumnsSheet, Records: bind(rows, &r, &r.Source), Aliases: words("Column names, Column mapping, Mapping"),
		Help: "Your own names for sheets, headers, settings and words such as a status, so that any export in any language can be read as it is.",
		Columns: []Column{
			{Name: "Your name", Field: text(Text, &r.Yours), Use: Required, Aliases: words("Yours, Theirs, Their name, My name, Your header, Your column, Your word, ERP name, ERP column, Export column"),
				StandIns: words("From, Header, Column, Name, Source"), Help: "As it stands in your sheet or export, such as Rüstzeit."},
			{Name: "Read as", Field: text(Text, &r.Ours), Use: Required, Aliases: words("Ours, Our name, Means, Maps to, rollplan, rollplan name, rollplan column"),
				StandIns: words("To, Meaning, Target"), Help: "The sheet, column, setting or word that it stands for, with any unit: Setup (h). Type ignore for a column or sheet that is not to be read."},
			{Name: "Sheet", Field: text(Text, &r.Sheet), Aliases: words("On sheet, Table"),
				Default: "everywhere", Help: "The sheet on which it applies, by its name in this template."},
		},
	}
}
