package schema

import "github.com/rollplan/rollplan/planner"

const orderAliases = "Order no, Order nr, Order number, Order ID, Order ref, Sales order, Work order, Production order, Job, Job no, Job number"

// What the Status of an order comes to.
const (
	Open      = "open"
	Started   = "running"
	OnHold    = "on hold"
	Finished  = "done"
	Cancelled = "cancelled"
)

const (
	onHoldWords    = "hold, held, blocked, suspended, draft, quote"
	finishedWords  = "complete, completed, finished, closed, shipped, delivered, dispatched, despatched, invoiced, fulfilled"
	cancelledWords = "canceled, cancel, void, deleted"
)

func orders(p *planner.Plant) *Table {
	var o planner.Order
	return &Table{
		Name: OrdersSheet, Required: true, Records: bind(&p.Orders, &o, &o.Source),
		Aliases: words("Open orders, Order book, Order list, Sales orders, Customer orders, Work orders, Production orders, Jobs, Demand"),
		Help:    "What is wanted, and when. Rows that share an order number are its lines.",
		Columns: []Column{
			{Name: "Order", Field: name(&o.Name), Use: Required, Names: OrderNames, Defines: true,
				Aliases: words(orderAliases), StandIns: words("SO, SO no, WO, ID, Reference"), Help: "Its number or name."},
			{Name: "Product", Field: name(&o.Product), Use: Required, Names: ProductNames,
				Aliases: words(productAliases), StandIns: words(productStandIns), Help: "What is ordered."},
			{Name: "Quantity", Field: always(Quantity, &o.Quantity), Use: Required, Of: "Product",
				Aliases: words(quantityAliases, "Order qty, Order quantity, Qty ordered, Quantity ordered, Ordered"), StandIns: words("Open qty, Open quantity, Amount"),
				Help: "How much is ordered in all. Report what is already made on Progress."},
			{Name: "Due", Field: endDate(&o.Due), Aliases: words("Due date, Date due, Due by, Due on, Due at"),
				StandIns: words("Delivery date, Required date, Required by, Date required, Need date, Needed by, Ship date, Promised date, Due time"),
				Default:  "never late", Help: "When it must be ready. A date with no time is the end of that day."},
			{Name: "Customer", Field: text(Text, &o.Customer), Aliases: words("Customer name, Client"), Help: "Shown in the plan."},
			{Name: "Release", Field: date(&o.Release), Use: Rare, Aliases: words("Release date, Release time, Earliest start, Not before, Available from"),
				Help: "No run for it starts earlier. A date with no time is the start of that day."},
			{Name: "Weight", Field: optional(Number, &o.Weight), Use: Rare, Aliases: words("Weighting"),
				Default: "1", Help: "How much it matters: higher matters more."},
			{Name: "Deadline", Field: yesNo(&o.Deadline), Use: Rare, Aliases: words("Hard deadline"),
				Default: "no", Help: "yes: it may not be late."},
			{Name: "After", Field: list(&o.After), Use: Rare, Names: OrderNames, Aliases: words("After order, Follows, Predecessors, Depends on"),
				Help: "Orders that must be ready before any run for this one starts."},
			{Name: "Status", Use: Extra, Aliases: words("Order status, State"), Field: unstored(Choice,
				option(Open, words("new, released, planned, confirmed, firm, active, in progress, started, running, pending, scheduled, not started")...),
				option(OnHold, words(onHoldWords)...),
				option(Finished, words(finishedWords)...),
				option(Cancelled, words(cancelledWords)...)),
				Help: "Rows that are done or cancelled are left out, with a note. All others are planned."},
			rowUnit(),
		},
		Traps: []Trap{
			{words("Priority, Prio, Rank, Urgency, Importance"), "Weight",
				"It is ambiguous: is 1 high or low? Add a column Weight in which higher matters more, such as 5 for urgent and 1 for normal"},
			{words("Due time, Time, Delivery time"), "", "Put the date and the time together in Due, such as 2027-03-04 14:30"},
			{words("Date, Delivery, Finish date, End date"), "Due", "Call it Due if it is when the order must be ready"},
			{words("Open qty, Open quantity, Remaining, Remaining qty, Outstanding, Balance"), "",
				"The whole Quantity is planned. If only this much is to be made, call this column Quantity instead"},
		},
	}
}

func deliveries(p *planner.Plant) *Table {
	var d planner.Delivery
	return &Table{
		Name: DeliveriesSheet, Records: bind(&p.Deliveries, &d, &d.Source),
		Aliases: words("Incoming deliveries, Expected deliveries, Goods in, Arrivals"),
		Help:    "Material that is on its way, or that expires. A product that is listed here is limited to these rows, its Stock, and what its Lead time allows. Only the step that uses it waits.",
		Columns: []Column{
			{Name: "Product", Field: name(&d.Product), Use: Required, Names: ProductNames, Defines: true,
				Aliases: words(productAliases), StandIns: words(productStandIns, "Component"), Help: "What arrives."},
			{Name: "Quantity", Field: always(Quantity, &d.Quantity), Use: Required, Of: "Product",
				Aliases: words(quantityAliases), StandIns: words("Open qty, Open quantity, Amount"), Help: "How much."},
			{Name: "Date", Field: date(&d.Date), Aliases: words("Delivery date, Arrives, Arrival, Arrival date, ETA, Expected, Expected date, Available from"), StandIns: words("Due, Due date"),
				Default: "it is there", Help: "When it can first be drawn. A date with no time is the start of that day. If it is late, change this date."},
			{Name: "Expires", Field: endDate(&d.Expires), Aliases: words("Expiry, Expiry date, Expiration date, Use by, Best before"),
				Default: "it keeps", Help: "It may not be drawn after this. A date with no time is the end of that day."},
			{Name: "Reference", Field: name(&d.Reference), Aliases: words("Purchase order, PO, PO no, PO number"), StandIns: words("Lot, Lot no, Batch, Batch no"),
				Help: "Its purchase order or batch number."},
			rowUnit(),
		},
	}
}

// work returns the columns that name a task, or a step of an order.
func work(task, order, product *string, step **float64) []Column {
	return []Column{
		{Name: "Task", Field: name(task), Aliases: words("Task ID"), Help: "A task's id, from the plan. Give this or Order."},
		{Name: "Order", Field: name(order), Names: OrderNames, Aliases: words(orderAliases), Help: "An order, if no Task is given."},
		{Name: "Product", Field: name(product), Names: ProductNames, Aliases: words(productAliases), Help: "With Order: which of the products that are made for it."},
		{Name: "Step", Field: optional(Number, step), Aliases: words("Step no, Op no, Operation no"), Help: "With Order: which step."},
	}
}

func progress(p *planner.Plant) *Table {
	var r planner.Progress
	return &Table{
		Name: ProgressSheet, Records: bind(&p.Progress, &r, &r.Source),
		Aliases: words("Actuals"),
		Help:    "What really happened, where it differs from the plan in force. Paste filled-in Work lists here with their headers, or type a row for a task or an order.",
		Columns: append(work(&r.Task, &r.Order, &r.Product, &r.Step),
			Column{Name: "Actual status", Aliases: words("Done?"), StandIns: words("Status, State"), Field: choice(&r.Status,
				option(planner.ReportedDone, words("complete, completed, finished, ok")...),
				option(planner.ReportedRunning, words("started, in progress, under way, part, partly, partial")...),
				option(planner.ReportedNotStarted, words("waiting, open")...),
				option("", string(planner.Frozen), string(planner.Provisional), string(planner.Later))),
				Help: "How far the work is; yes and x mean done. It may be blank if Made or the actual times settle it."},
			Column{Name: "Made", Field: optional(Quantity, &r.Made), Of: "Product",
				Aliases: words("Quantity made, Qty made, Made so far, Actual quantity, Actual qty, Produced, Good quantity, Good qty",
					"Qty done, Quantity done, Done qty, Qty complete, Qty completed, Quantity completed, Completed qty, Qty good, Confirmed qty"),
				Help: "The good quantity so far, in all: not since the last report."},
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
		Help:    "Who gets the plan when it is issued. Everyone who gets the plan can see this sheet.",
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
