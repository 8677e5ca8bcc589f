package schema

import (
	"time"

	"github.com/rollplan/rollplan/planner"
)

// Aliases that several columns share.
const (
	productAliases  = "Item, SKU, Part, Article, Material, Material no, Material number, Product code, Product ID, Product no, Product number, Item code, Item no, Item number, Part no, Part number, Article no, Article number"
	productStandIns = "Product name, Item name"
	stageAliases    = "Work centre, Work center, Machine group, Resource group"
	setupAliases    = "Setup time, Changeover, Changeover time, Default setup"
	rateAliases     = "Throughput, Run rate, Output rate, Production rate, Units per hour (per h), Pieces per hour (per h), Per hour (per h)"
	quantityAliases = "Qty, Qnty"
	familyAliases   = "Setup family, Setup group, Changeover family, Changeover group"
	calendarAliases = "Shift pattern, Calendar name, Shift calendar"
)

// StockHelp says how typed stock relates to work that is carried over.
const StockHelp = "When a plan carries on from the one in force, a figure that you leave unchanged is adjusted by what the work since has used and made. " +
	"A figure that you change is a new count of all that is there, including what finished work has left for orders still listed."

func machines(p *planner.Plant) *Table {
	var m planner.Machine
	return &Table{
		Name: "Machines", Required: true, Records: bind(&p.Machines, &m, &m.Source),
		Aliases: words("Work centres, Work centers, Equipment, Machine list, Workstations"),
		Help:    "One row for each machine, line or workplace.",
		Columns: []Column{
			{Name: "Machine", Field: name(&m.Name), Use: Required, Names: MachineNames, Defines: true,
				Aliases:  words("Machine ID, Machine code, Machine no, Machine number, Equipment, Workstation"),
				StandIns: words("Machine name, Name, Resource, Work centre, Work center, Line"), Help: "Its name."},
			{Name: "Stage", Field: name(&m.Stage), Names: MachineNames, Defines: true, Aliases: words(stageAliases), StandIns: words("Group"),
				Help: "The group of parallel machines that it belongs to. Wherever a machine is asked for, a stage stands for all of its machines."},
			{Name: "Rate", Field: number(Rate, &m.Rate), Positive: true, Aliases: words(rateAliases),
				Help: "Throughput per hour, for recipe rows that give neither Rate nor Per unit."},
			{Name: "Setup", Field: minutes(&m.Setup), Aliases: words(setupAliases),
				Default: "0", Help: "The time to change from one family to another."},
			{Name: "Calendar", Field: name(&m.Calendar), Names: CalendarNames, Aliases: words(calendarAliases, "Shifts"),
				Default: "always open", Help: "A name from Shifts."},
			{Name: "Speed", Field: number(Number, &m.Speed), Use: Rare, Positive: true, Aliases: words("Speed factor"),
				Default: "1", Help: "A factor on run times: 2 halves them."},
			{Name: "Setup waste", Field: yesNo(&m.SetupWaste), Use: Rare,
				Default: "no", Help: "yes: during a setup the machine draws input at the step's rate and discards it."},
			{Name: "Set up for", Field: name(&m.SetUpFor), Use: Rare, Names: FamilyNames, Aliases: words("Current setup, Initial setup, Current family"),
				Default: "its first task needs a setup", Help: "The family that it is set up for at Plan start."},
			{Name: "Batch size", Field: number(Quantity, &m.BatchSize), Use: Rare, Positive: true, Aliases: words("Load size, Batch capacity, Max load"),
				Help: "Makes it a batch machine, such as an oven: the largest quantity in one load."},
			{Name: "Clearance", Field: minutes(&m.Clearance), Use: Rare, Aliases: words("Clearance time"),
				Default: "0", Help: "Idle time between one lot leaving and the next task."},
		},
		Traps: []Trap{
			{words("Capacity"), "Rate", "Call it Rate (per h) if it is throughput, or Batch size if it is the size of a load"},
			{words("Count, Quantity, Qty, Number of machines"), "", "Give each machine a row of its own, with the same Stage"},
			{words("Efficiency, OEE"), "Speed", "Call it Speed if it is a factor on run times"},
		},
	}
}

func recipes(p *planner.Plant) *Table {
	r := planner.Recipe{Step: 1}
	return &Table{
		Name: RecipesSheet, Required: true, Records: bind(&p.Recipes, &r, &r.Source),
		Aliases: words("Routing, Routes, Operations, Process steps"),
		Help:    "How each product is made: one row for each step. Rows with the same Product and Step are alternatives, on different machines with their own times.",
		Columns: []Column{
			{Name: "Product", Field: name(&r.Product), Use: Required, Names: ProductNames, Defines: true,
				Aliases: words(productAliases), StandIns: words(productStandIns), Help: "What is made."},
			{Name: "Step", Field: always(Number, &r.Step), Aliases: words("Step no, Step number, Op no, Operation no, Operation number, Seq, Sequence"), StandIns: words("Operation, Op"),
				Default: "1", Help: "Steps run in the order of their numbers. It may be left out for a product with one step."},
			{Name: "Machines", Field: list(&r.Machines), Use: Required, Names: MachineNames,
				Aliases: words("Machine name, Allowed machines, Equipment, Workstation"), StandIns: words(stageAliases, "Stage, Resource, Line"),
				Help: "The machines or stages that may run the step."},
			{Name: "Rate", Field: number(Rate, &r.Rate), Positive: true, Of: "Product", Aliases: words(rateAliases),
				Default: "the machine's", Help: "Throughput per hour. Give Rate or Per unit, with or without Fixed."},
			{Name: "Per unit", Field: optional(Duration, &r.PerUnit).in(time.Minute).each(), Of: "Product",
				Aliases: words("Time per unit, Run time per unit, Per piece, Time per piece, Unit time, Cycle time",
					"Minutes per unit (min), Min per unit (min), Hours per unit (h), Seconds per unit (s)"),
				Help: "Run time for each unit of throughput."},
			{Name: "Fixed", Field: optional(Duration, &r.Fixed).in(time.Minute), Aliases: words("Fixed time, Time per lot, Time per batch, Per lot, Per batch, Batch time"),
				Help: "Run time for each lot, whatever its size."},
			{Name: "Setup", Field: optional(Duration, &r.Setup).in(time.Minute), Aliases: words(setupAliases),
				Default: "the machine's", Help: "The time to change to this step from another family."},
			{Name: "Family", Field: name(&r.Family), Use: Rare, Names: FamilyNames, Defines: true, Aliases: words(familyAliases),
				Default: "the product's", Help: "The setup family of this step."},
			{Name: "In line with", Field: list(&r.InLine), Use: Rare, Names: MachineNames, Aliases: words("In line"),
				Help: "Machines fed directly by this one and occupied with it. Output leaves the last, and Rate defaults to the slowest."},
			{Name: "Yield", Field: number(Share, &r.Yield), Use: Rare, Positive: true,
				Default: "100%", Help: "The share of throughput that becomes the product."},
			{Name: "Co-product", Field: name(&r.CoProduct), Use: Rare, Names: ProductNames, Aliases: words("By-product"),
				Help: "The product that the rest becomes. It leaves the first machine."},
			{Name: "Transfer", Use: Rare, Aliases: words("Transfer type, Transfer mode"),
				Field:   choice(&r.Transfer, option(planner.Batch), option(planner.Continuous, "flow", "continuous flow"), option(planner.Blocking, "block")),
				Default: "batch", Help: "How input reaches this step: as a whole lot, as it appears, or by staying on the machine before until this step starts."},
			{Name: "Transfer batch", Field: number(Quantity, &r.TransferBatch), Use: Rare, Positive: true, Of: "Product", Aliases: words("Transfer batch size, Transfer quantity, Transfer qty"),
				Help: "With batch: input moves on in portions of this quantity."},
			{Name: "Min wait", Field: minutes(&r.MinWait), Use: Rare, Aliases: words("Minimum wait, Min wait time, Min lag"),
				Default: "0", Help: "Transport, cooling or subcontracting time before this step."},
			{Name: "Max wait", Field: optional(Duration, &r.MaxWait).in(time.Minute).limit(), Use: Rare, Aliases: words("Maximum wait, Max wait time, Max lag"),
				Default: "no limit", Help: "From the end of the step before to the start of this one. 0 is no wait at all."},
			{Name: "Needs", Field: list(&r.Needs), Use: Rare, Names: ResourceNames, Aliases: words("Tools, Tooling, Resources needed"), StandIns: words("Resources"),
				Help: "Names from Resources, one of each, held for setup and run."},
			{Name: "Setup needs", Field: list(&r.SetupNeeds), Use: Rare, Names: ResourceNames, Aliases: words("Setup resources"),
				Help: "Names from Resources, one of each, held for the setup alone."},
			{Name: "No pause", Field: yesNo(&r.NoPause), Use: Rare, Aliases: words("Non-stop, Uninterruptible"),
				Default: "no", Help: "yes: the run cannot stop for a break or a night."},
			{Name: "Back to back", Field: number(Sequence, &r.BackToBack), Use: Rare,
				Default: "no", Help: "yes, or a largest number of lots: an order's lots run on one machine without a gap, and each such sequence starts with a setup."},
		},
		Traps: []Trap{
			{words("Time, Run time, Run, Duration, Processing time, Process time, Minutes, Hours"), "",
				"Call it Per unit (min) if it is the time for each unit, or Fixed (min) if it is for the whole lot"},
			{words("Scrap, Waste, Loss, Scrap rate"), "Yield", "Give the good share as Yield: 5% scrap is a Yield of 95%"},
			{words("Wait, Wait time, Waiting time, Queue time, Move time, Transport time"), "Min wait",
				"Call it Min wait (min) if that time must pass before the step, or Max wait (min) if it is a limit"},
		},
	}
}

func products(p *planner.Plant) *Table {
	var r planner.Product
	return &Table{
		Name: ProductsSheet, Records: bind(&p.Products, &r, &r.Source),
		Aliases: words("Items, SKUs, Parts, Articles, Materials, Item master, Product list"),
		Help:    "What each product is made from, its lot size and its stock. A product with no recipe is bought in: unlimited, unless it has a Stock, is held in a bin or is a co-product.",
		Columns: []Column{
			{Name: "Product", Field: name(&r.Name), Use: Required, Names: ProductNames, Defines: true,
				Aliases: words(productAliases), StandIns: words(productStandIns, "Code, Name"), Help: "Its name."},
			{Name: "Made from", Field: name(&r.MadeFrom), Names: ProductNames, Aliases: words("Parent, Parent product, Made of"),
				Help: "Its input: one unit for each unit of throughput at its first step. Use Components for several."},
			{Name: "Family", Field: name(&r.Family), Names: FamilyNames, Defines: true, Aliases: words(familyAliases, "Product family"),
				Default: "the product itself", Help: "Products of one family follow each other with no setup."},
			{Name: "Unit", Field: name(&r.Unit), Aliases: words("UoM, Unit of measure"), Help: "What its quantities count, such as t, kg or pcs."},
			{Name: "Max lot", Field: number(Quantity, &r.MaxLot), Positive: true, Of: "Product", Aliases: words("Max lot size, Maximum lot, Maximum lot size, Max batch"),
				Default: "no limit", Help: "No task makes more of it than this."},
			{Name: "Stock", Field: optional(Quantity, &r.Stock), Of: "Product", Aliases: words("On hand, Stock on hand, Qty on hand, In stock, Inventory, Opening stock, Free stock"),
				Help: "Free stock at Plan start, outside bins. It is used before anything is made. " + StockHelp},
			{Name: "Stock target", Field: number(Quantity, &r.StockTarget), Use: Rare, Of: "Product", Aliases: words("Target stock"),
				Help: "Make to stock up to this level, only in capacity that no order needs."},
			{Name: "Any order", Field: yesNo(&r.AnyOrder), Use: Rare, Aliases: words("Open shop"),
				Default: "no", Help: "yes: its steps run in any order, one at a time."},
		},
		Traps: []Trap{{words("Lot size, Batch size"), "Max lot", "Call it Max lot if no task may make more than that"}},
	}
}

func components(p *planner.Plant) *Table {
	var c planner.Component
	var unit string
	return &Table{
		Name: "Components", Records: bind(&p.Components, &c, &c.Source),
		Aliases: words("BOM, BOMs, Bill of materials, Ingredients"),
		Help:    "The inputs of assemblies and blends: one row for each.",
		Columns: []Column{
			{Name: "Product", Field: name(&c.Product), Use: Required, Names: ProductNames,
				Aliases: words("Parent, Parent item, Parent product, Assembly"), StandIns: words("Item, SKU, Article, Product code, Item code"), Help: "The assembly or blend."},
			{Name: "Component", Field: name(&c.Component), Use: Required, Names: ProductNames,
				Aliases: words("Child, Child item, Ingredient, Input, Component item, Component code"), StandIns: words("Material, Part"), Help: "What goes into it."},
			{Name: "Quantity", Field: always(Quantity, &c.Quantity), Use: Required, Of: "Component",
				Aliases: words(quantityAliases, "Qty per, Quantity per, Qty per unit, Quantity per unit, Usage, Amount"),
				Help:    "How much, for each unit of throughput at the product's first step."},
			rowUnit(&unit),
		},
	}
}

func bins(p *planner.Plant) *Table {
	var b planner.Bin
	return &Table{
		Name: BinsSheet, Records: bind(&p.Bins, &b, &b.Source),
		Aliases: words("Silos, Tanks, Storage, Hoppers"),
		Help:    "Bins, silos and tanks between machines. A machine named under Filled by delivers only into bins; other machines have unlimited floor space.",
		Columns: []Column{
			{Name: "Bin", Field: name(&b.Name), Use: Required, Names: BinNames, Defines: true,
				Aliases: words("Silo, Tank, Hopper, Bin no, Bin number, Bin name, Bin ID"), StandIns: words("Name"),
				Help: "Its name. A range such as 26-34 stands for several bins that are alike."},
			{Name: "Capacity", Field: optional(Quantity, &b.Capacity), Of: "Holds", Aliases: words("Size, Volume, Max capacity"),
				Default: "unlimited", Help: "The most that it holds."},
			{Name: "Filled by", Field: list(&b.FilledBy), Names: MachineNames, Aliases: words("Fed by, Filled from, From"), Help: "The machines that can fill it."},
			{Name: "Feeds", Field: list(&b.Feeds), Names: MachineNames, Aliases: words("Feeds to, Feeds into, Emptied by, To"), Help: "The machines that can draw from it."},
			{Name: "Holds", Field: name(&b.Holds), Names: ProductNames, Aliases: words("Contents, Contains, Current product"), Help: "The product in it at Plan start."},
			{Name: "Quantity", Field: number(Quantity, &b.Quantity), Of: "Holds", Aliases: words(quantityAliases, "Level, Stock, On hand"),
				Help: "Free stock in it at Plan start. " + StockHelp},
			{Name: "Products", Field: list(&b.Products), Use: Rare, Names: ProductNames, Aliases: words("Reserved for, Allowed products"),
				Default: "any", Help: "If given, it takes only these."},
			{Name: "Conveyor", Field: list(&b.Conveyors), Use: Rare, Help: "Two bins that share a conveyor are never drawn from at the same time."},
		},
	}
}

// rowUnit is the column in which an export says what each row's Quantity counts.
func rowUnit(unit *string) Column {
	return Column{Name: "Unit", Field: name(unit), Use: Extra, Aliases: words("UoM, Unit of measure"),
		Default: "the product's", Help: "What the row's Quantity counts."}
}
