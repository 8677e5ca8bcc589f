package insertion

// The weights of the search. They were tuned in runs of ten seconds on dairies, a moulding shop, overloaded shops and
// generated plants. Times and costs are in typical tasks, unless they are said to be in minutes or positions.

// What the guide charges for the goals that are not in hand.
const (
	// dearFirm is for the last goal that comes before all objectives, and each one before that is so much dearer.
	dearFirm, dearer = 1e3, 10.0
	// dearHeld is for an objective that has had its turn, and dearDeadline for a Deadline that is missed.
	dearHeld, dearDeadline = 20.0, 10.0
	// Each goal that has yet to have its turn is so much cheaper than the one before. Those over orders cost cheapOrders.
	cheaper, cheapOrders = 0.3, 0.002
	// However late its turn, a minute of setup, a task and an unmet stock target cost at least this.
	leastSetupPrice, leastTaskPrice, leastTargetPrice = 0.1, 0.5, 5.0
	// Making to stock costs cheapStock while orders are in hand, and a week's forecast that is left out about unmetStockPrice.
	cheapStock, unmetStockPrice = 0.03, 2.0
	// While the forecast is in hand, a change within Steady must gain steadyStock days of it.
	steadyStock = 2.0
	// leastUnsteadyPrice is above hot, since no move brings back a lot of the plan in force that has melted away.
	leastUnsteadyPrice = 0.4
)

// Mending the plan in force. These were tuned on simulated months.
const (
	// Within Steady, changesPerOrder weigh as much as a late order, and each must save tardinessPerChange of those that stay late.
	changesPerOrder, tardinessPerChange = 16, 0.2
	// Some order is late on most mornings. Each goal gets only mendingShare of the time left, and risk costs mendingRisk
	// of its price from the start, so that the work which comes within Steady tomorrow has its slack.
	mendingShare, mendingRisk = 0.35, 0.2
	// riskPrice is for a line that has no slack.
	riskPrice = 2.0
)

// What the guide charges for lateness.
const (
	// lateStep is for the first minute. Beyond lateReach the cost levels off, to lateSlope times a square root.
	lateStep, lateReach, lateSlope = 0.35, 3.0, 0.1
	// While no more than fewLate of the orders are late, each round adds stressStep to the weights of those that are,
	// and keeps stressKept of what earlier rounds have added.
	fewLate, stressStep, stressKept = 0.1, 0.5, 0.9
	// blur is how far below a maximum an order begins to count.
	blur = 0.5
)

// Annealing.
const (
	hot, cold = 0.3, 0.012
	// polishingHeat is the share of hot from which a plan is cooled after a sweep.
	polishingHeat = 0.15
	// coolingWork, times the square of the nodes, is the most work that one cooling is worth.
	coolingWork = 60_000
	// After mostFruitless coolings in a row that gain nothing, a goal is left. The first gets leastFruitlessWork at least.
	mostFruitless, leastFruitlessWork = 4, 4e8
	// A trial books a task again searchPatience times before it gives up a tie, tries searchLookBack earlier gaps,
	// and goes back tieReach positions at most.
	searchPatience, searchLookBack, tieReach = 24, 1, 300
	// setupWeight is what a minute of setup counts against a minute of delay when a task picks its machine.
	setupWeight = 1.5
)

// A trial is judged lookAhead positions behind its last change, and again each time that distance has doubled.
const (
	lookAhead = 12
	// It goes on while it is no more than lookMargin worse than is allowed.
	lookMargin = 0.1
	// A minute's delay costs the nodes behind it steep times the root of what they cost now, and steepest at most.
	steep, steepest = 0.05, 0.5
)

// The moves.
const (
	// A move goes about nearReach positions, and now and then up to farthest.
	nearReach, farthest = 8, 200
	// aloneShare of them take a task without what is tied to it, and freeShare let it choose its machine anew.
	aloneShare, freeShare = 0.15, 0.7
	// The share of new lots that are split is splitOften while lateness is in hand, and otherwise splitSeldom.
	splitOften, splitSeldom = 0.1, 0.03
	// The moves after which each task takes its best machine get at least leastKind of the draws, and so do the others.
	leastKind = 0.1
	// A move that has gained nothing lately is still drawn leastYield as often as the best.
	leastYield = 0.2
)

// Sweeps.
const (
	// sweepShare is their share of a cooling, and sweepHot the temperature of a window.
	sweepShare, sweepHot = 0.8, 0.1
	// A window moves on by its own length in windowSteps.
	windowSteps = 3
	// frontierPrice is for a minute by which a machine comes free later, and putOffPrice for a line that is put off.
	frontierPrice, putOffPrice = 0.15, 4.0
	// A plant counts as overloaded if this share of its orders is late in a sweep with no annealing, whatever time is said to cost.
	overloaded = 0.3
)
