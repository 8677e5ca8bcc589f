package schema

import "github.com/rollplan/rollplan/planner"

func deliveries(p *planner.Plant) *Table {
	var d planner.Delivery
	return &Table{
		Name: DeliveriesSheet, Records: bind(&p.Deliveries, &d, &d.Source),
		Aliases: words("Incoming deliveries, Expected deliveries, Goods in, Arrivals"),
		Help:    "Material that is on its way, or that expires. A product that is listed here is limited to these rows, its Stock, and what its Lead time allows. Only the step that uses it waits.",
		Columns: []Column{
			{Name: "Product", Field: name(&d.Product), Use: Required, Names: ProductNames, Defines: true,
				Aliases: words(productAliases), StandIns: words(productStandIns, "Component"), Help: "What arrives."},
			{Name: "Quantity", Field: always(Quantity, &d.Quantity), Use: Required, Or: OpenQuantity, Of: "Product",
				Aliases: words(quantityAliases, orderedAliases), StandIns: words("Amount"), Help: "How much. Open qty may take its place."},
			{Name: "Date", Field: date(&d.Date), Aliases: words("Delivery date, Arrives, Arrival, Arrival date, ETA, Expected, Expected date, Available from"), StandIns: words("Due, Due date"),
				Default: "it is there", Help: "When it can first be drawn. A date with no time is the start of that day. If it is late, change this date."},
			{Name: "Expires", Field: endDate(&d.Expires), Aliases: words("Expiry, Expiry date, Expiration date, Use by, Best before"),
				Default: "it keeps", Help: "It may not be drawn after this. A date with no time is the end of that day."},
			{Name: "Reference", Field: name(&d.Reference), Aliases: words("Purchase order, PO, PO no, PO number"), StandIns: words("Lot, Lot no, Batch, Batch no"),
				Help: "Its purchase order or batch number."},
			{Name: "Status", Field: flag(&d.Open, Open, deliveryStates()), Use: Rare, Aliases: words("PO status, Order status, Delivery status"), StandIns: words("Line status, State"),
				Default: "open in an export", Help: "An open row has not arrived, even past its Date. A blocked or cancelled one supplies nothing."},
			openQuantity(unstored(Quantity), "What is still to come."),
			{Name: "Qty received", Field: unstored(Quantity), Use: Extra, Of: "Product", Aliases: quantitiesThatAre("received, delivered"), StandIns: words("Received, Delivered"),
				Help: "It is taken off Quantity: what has come belongs in the stock figure."},
			rowUnit(),
		},
	}
}

const stepAliases = "Step no, Op no, Operation no"

// work returns the columns that name a task, or a step of an order.
func work(task, order, product *string, step **float64) []Column {
	return []Column{
		{Name: "Task", Field: name(task), Aliases: words("Task ID"), Help: "A task's id, from the plan. Give this or Order."},
		{Name: "Order", Field: name(order), Names: OrderNames, Aliases: words(orderAliases), Help: "An order, if no Task is given."},
		{Name: "Product", Field: name(product), Names: ProductNames, Aliases: words(productAliases), Help: "With Order: which of the products that are made for it."},
		{Name: "Step", Field: optional(Number, step), Aliases: words(stepAliases), Help: "With Order: which step."},
	}
}

// ActualMachine heads the real machine where Machine is taken, as on a work list or in a list of operations.
const ActualMachine = "Actual machine"

func progress(p *planner.Plant) *Table {
	var r planner.Progress
	t := progressColumns(&r)
	t.Records = bind(&p.Progress, &r, &r.Source)
	return t
}

func progressColumns(r *planner.Progress) *Table {
	return &Table{
		Name:    ProgressSheet,
		Aliases: words("Actuals"),
		Help:    "What really happened, where it differs from the plan in force. Paste filled-in Work lists here with their headers, or type a row for a task, an order or a machine.",
		Columns: append(work(&r.Task, &r.Order, &r.Product, &r.Step),
			Column{Name: "Actual status", Aliases: words("Done?"), StandIns: words("Status, State"), Field: choice(&r.Status,
				option(planner.ReportedDone, words(finishedWords, "ok")...),
				option(planner.ReportedRunning, words(startedWords, "part")...),
				option(planner.ReportedNotStarted, words("waiting, open")...),
				option("", string(planner.Frozen), string(planner.Provisional), string(planner.Later))),
				Help: "How far the work is; yes and x mean done. It may be blank if Made or the actual times settle it."},
			Column{Name: "Made", Field: optional(Quantity, &r.Made), Of: "Product",
				Aliases: words("Quantity made, Qty made, Made so far, Actual quantity, Actual qty, Produced, Good quantity, Good qty",
					"Qty done, Quantity done, Done qty, Qty complete, Qty completed, Quantity completed, Completed qty, Qty good, Confirmed qty"),
				Help: "The good quantity so far, in all: not since the last report."},
			Column{Name: "Scrapped", Field: optional(Quantity, &r.Scrapped), Of: "Product",
				Aliases:  words("Qty scrapped, Quantity scrapped, Scrapped qty, Scrapped quantity, Scrap qty, Scrap quantity, Qty scrap, Rejects, Rejected qty, Qty rejected"),
				StandIns: words("Scrap, Rejected, Waste, Spoiled"),
				Help:     "What has been lost at this step, in all. It has used its input, and is made again from the first step."},
			Column{Name: "Machine", Field: name(&r.Machine), Names: MachineNames, Aliases: words(ActualMachine, "Ran on"),
				StandIns: words("Machine name, Machine no, Machine ID, Equipment, Workstation"), Default: "as planned",
				Help: "Where the task really runs or ran. With no Task or Order, the row is for the task that this machine is running, or ran last."},
			Column{Name: "Actual start", Field: date(&r.Start), Aliases: words("Started, Started at"), Help: "When the run really started."},
			Column{Name: "Actual end", Field: date(&r.End), Aliases: words("Actual finish, Ended, Finished at"), Help: "When it really ended."},
		),
		Traps: []Trap{
			{words("Quantity, Qty"), "Made", "It is taken for the planned quantity. Call it Made if it is what was really made"},
			{words("Start"), "Actual start", "It is taken for the planned time. Call it Actual start if it is when the run really started"},
			{words("End"), "Actual end", "It is taken for the planned time. Call it Actual end if it is when the run really ended"},
		},
	}
}

func inProgress(p *planner.Plant) *Table {
	var r planner.InProgress
	return &Table{
		Name: InProgressSheet, Records: bind(&p.InProgress, &r, &r.Source), Aliases: words("WIP, Work in progress, Work in process"),
		Help: "Work under way that no plan knows of, such as a full tank on the first day. It needs no order. A row that a plan has taken in is not counted again.",
		Columns: []Column{
			{Name: "Product", Field: name(&r.Product), Use: Required, Names: ProductNames, Aliases: words(productAliases), StandIns: words(productStandIns), Help: "What is being made."},
			{Name: "Step", Field: optional(Number, &r.Step), Aliases: words(stepAliases), Default: "the first that the machine can run", Help: "The step that it is at."},
			{Name: "Machine", Field: name(&r.Machine), Use: Required, Names: MachineNames, StandIns: words("Tank, Vessel, Line"), Help: "Where it is."},
			{Name: "Quantity", Field: always(Quantity, &r.Quantity), Use: Required, Positive: true, Of: "Product", Aliases: words(quantityAliases), StandIns: words("Volume, Amount"), Help: "The whole lot, including what is Made."},
			{Name: "Started", Field: date(&r.Started), Aliases: words("Start, Start date, Actual start, Started at, Started on"), Default: "Plan start", Help: "When its run started."},
			{Name: "Made", Field: optional(Quantity, &r.Made), Of: "Product", Aliases: words("Made so far, Qty made"), Help: "The good quantity so far."},
			{Name: "Batch", Field: name(&r.Batch), Aliases: words("Batch no, Batch number, Lot, Lot no, Lot number"), Help: "Its name on the work lists."},
		},
		Traps: []Trap{
			{words("Order", orderAliases), "", "Work here goes to the order that needs it most. Report an order's own work on Progress"},
			{words("Status, State"), "", "Every row here is taken to be under way, so delete those that are not"},
		},
	}
}

func pins(p *planner.Plant) *Table {
	var r planner.Pin
	return &Table{
		Name: "Pins", Records: bind(&p.Pins, &r, &r.Source),
		Aliases: words("Pinned"),
		Help:    "Your own decisions: fix a task, or a step of an order, to a machine, a start or both.",
		Columns: append(work(&r.Task, &r.Order, &r.Product, &r.Step),
			Column{Name: "Machine", Field: name(&r.Machine), Names: MachineNames, Help: "The machine that must run it."},
			Column{Name: "Start", Field: date(&r.Start), Aliases: words("Start time, Start at"), Help: "When its run must start."},
		),
	}
}

func recipients(p *planner.Plant) *Table {
	var r planner.Recipient
	return &Table{
		Name: "Recipients", Records: bind(&p.Recipients, &r, &r.Source),
		Aliases: words("Mailing list, Distribution list"),
		Help:    "Who gets the plan when it is issued. This sheet is never mailed.",
		Columns: []Column{
			{Name: "Email", Field: name(&r.Email), Use: Required, Aliases: words("Email address, Mail"), StandIns: words("Address"), Help: "An address, or several as a mail program copies them."},
			{Name: "Name", Field: text(Text, &r.Name), Aliases: words("Recipient"), Help: "Shown with the address."},
			{Name: "Role", Aliases: words("Send as"), Field: choice(&r.Role, option(planner.To), option(planner.Cc, "copy"), option(planner.Bcc, "blind copy"), option(planner.From, "sender")),
				Default: "to", Help: "The address's place in the mail; from is the sender."},
			{Name: "Machines", Field: list(&r.Machines), Names: MachineNames, StandIns: words(stageAliases, "Stage"),
				Default: "the whole plan", Help: "The machines, stages or people whose work this person is sent."},
		},
	}
}
