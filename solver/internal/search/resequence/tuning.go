package resequence

// These were measured on job shops with shifts, setups and people, on parallel machines with changeovers
// and on furnaces, of 50 to 2,000 operations. Times are in typical operations.
const (
	// hot is the first temperature, and cooling the last as a share of it.
	hot, cooling = 0.7, 0.2
	// From quenchFrom of a cooling on, the temperature of a sum falls further, to quenched of that.
	quenchFrom, quenched = 0.8, 0.1
	// sharpening is the guide's last blur.
	sharpening = 0.3
	// With fewer than fullHeatMoves for each operation, a cooling could not undo the harm of the full heat. A
	// move takes about moveWork, and opWork more for each operation of the shop.
	fullHeatMoves, moveWork, opWork = 15_000, 3000, 15
	// A cooling is worth at most pairWork for each pair of operations.
	pairWork = 200_000

	// setupShare and packShare weigh setups and idle time in the guide of any goal. A count of late orders
	// gains by leaving hopeless work to the end, so it takes packLess of the second.
	setupShare, packShare, packLess = 0.1, 0.5, 0.2
	// These shape the cost of a late order.
	lateStep, lateRamp, lateSlope = 0.3, 0.3, 0.15

	// An operation may pass its latest start by this much beyond what a move is allowed to cost. Where the
	// goal adds up over orders, one order's delay may well be another's gain.
	slipForMaximum, slipForSum = 0.1, 1.0
	// reachOfDelay is the share of the costly deliveries that a delay on a longest path is taken to reach.
	reachOfDelay = 0.2
	// estimateMargin is by how much a move's estimate may pass what it is allowed to cost.
	estimateMargin = 0.05

	// An insertion looks at so many gaps in each of so many choices. It weighs the minutes that it adds, and some noise.
	gapsTried, choicesTried, addedShare, gapNoise = 6, 4, 0.3, 0.1
	// leastYield is the share of the best kind of move's yield that any other is taken to have.
	leastYield = 0.05

	// Slack is found again after slackEvery times the work that it takes, and the order is sorted again after
	// sortEvery for each operation.
	slackEvery, sortEvery = 10, 6000
	// workScale turns the work that a schedule counts into that of a budget.
	workScale = 3
)
