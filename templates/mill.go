package templates

import (
	"strings"

	"github.com/rollplan/rollplan/planner"
)

// flourMill has the machines, rates, bins and connections of Mills's tables 2.1 to 2.3. The products,
// the orders, the packers' rates and the sizes of the MCP bins are invented.
func flourMill(at clock) *planner.Plant {
	p := millWithOrders(at)
	for _, name := range names("Grist 1", "Grist 2", "Grist 3", "Grist 4", "Coarse") {
		p.Products = append(p.Products, planner.Product{Name: name, Unit: "t"})
	}
	add := func(name, from string, r planner.Recipe) {
		r.Product, r.Step = name, 1
		p.Products, p.Recipes = append(p.Products, planner.Product{Name: name, MadeFrom: from, Unit: "t"}), append(p.Recipes, r)
	}
	for _, f := range flours() {
		add(f.name, f.from, f.recipe)
		for _, pack := range f.packs {
			name, r := f.name, planner.Recipe{Machines: names(pack.line[0]), Transfer: planner.Continuous}
			if len(pack.line) > 1 { // mixed on its way, which makes it a batter
				name, r.InLine = strings.Replace(name, "ST", "Batter ", 1), names(pack.line[1])
			}
			add(name+" "+pack.name, f.name, r)
		}
	}
	return p
}

func millWithOrders(at clock) *planner.Plant {
	return &planner.Plant{
		Settings: planner.Settings{Plant: "Flour mill"},
		Machines: []planner.Machine{
			{Name: "Mill", Stage: "Milling", Rate: 13.5},
			{Name: "Classifier", Stage: "Classifying", Rate: 9},
			{Name: "Chlorinator", Stage: "Chlorinating", Rate: 4.5},
			{Name: "Bok1", Stage: "Steam", Rate: 2, Setup: 30, SetupWaste: true},
			{Name: "Bok2", Stage: "Steam", Rate: 2, Setup: 30, SetupWaste: true},
			{Name: "Bok3", Stage: "Steam", Rate: 2, Setup: 30, SetupWaste: true},
			{Name: "Agglom", Stage: "Agglomerating", Rate: 1},
			{Name: "TV", Stage: "Drying", Rate: 1.5},
			{Name: "WP1", Stage: "Drying", Rate: 2},
			{Name: "WP2", Stage: "Drying", Rate: 1.7},
			{Name: "Vrieco", Stage: "Heat treating", Rate: 1},
			{Name: "Batch Mix", Stage: "Mixing", Rate: 4},
			{Name: "Pack1", Stage: "Bagging", Rate: 6, Setup: 5, SetupWaste: true},
			{Name: "Pack2", Stage: "Bagging", Rate: 4, Setup: 5, SetupWaste: true},
			{Name: "FIBC1", Stage: "Big bags", Rate: 8},
			{Name: "FIBC2", Stage: "Big bags", Rate: 4},
			{Name: "Bulk", Stage: "Bulk out", Rate: 480},
		},
		Bins: []planner.Bin{
			{Name: "1", Capacity: new(15.0), FilledBy: names("Mill"), Feeds: names("Classifier")},
			{Name: "2", Capacity: new(15.0), FilledBy: names("Mill"), Feeds: names("Classifier")},
			{Name: "3", Capacity: new(15.0), FilledBy: names("Bok1"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "4", Capacity: new(15.0), FilledBy: names("Bok1"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "5", Capacity: new(15.0), FilledBy: names("Bok2"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "6", Capacity: new(15.0), FilledBy: names("Bok2"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "7", Capacity: new(15.0), FilledBy: names("Mill"), Feeds: names("Classifier")},
			{Name: "8", Capacity: new(15.0), FilledBy: names("Mill"), Feeds: names("Classifier")},
			{Name: "9", Capacity: new(15.0), FilledBy: names("Bok1"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "10", Capacity: new(15.0), FilledBy: names("Bok1"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "11", Capacity: new(15.0), FilledBy: names("Bok2"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "12", Capacity: new(15.0), FilledBy: names("Bok2"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "13", Capacity: new(14.0), FilledBy: names("Chlorinator"), Feeds: names("Pack1", "Bulk")},
			{Name: "14", Capacity: new(14.0), FilledBy: names("Chlorinator"), Feeds: names("Pack1", "Bulk")},
			{Name: "15", Capacity: new(14.0), FilledBy: names("Chlorinator"), Feeds: names("Pack1", "Bulk")},
			{Name: "16", Capacity: new(14.0), FilledBy: names("Chlorinator"), Feeds: names("Pack1", "Bulk")},
			{Name: "17", Capacity: new(14.0), FilledBy: names("Chlorinator"), Feeds: names("Pack1", "Bulk")},
			{Name: "18", Capacity: new(14.0), FilledBy: names("Chlorinator"), Feeds: names("Pack1", "Bulk")},
			{Name: "19", Capacity: new(18.0), FilledBy: names("TV", "WP1", "Vrieco"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "20", Capacity: new(18.0), FilledBy: names("TV", "WP1", "Vrieco"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "21", Capacity: new(18.0), FilledBy: names("TV", "WP1", "Vrieco"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "22", Capacity: new(18.0), FilledBy: names("TV", "WP1", "Vrieco"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "23", Capacity: new(18.0), FilledBy: names("TV", "WP1", "Vrieco"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "24", Capacity: new(18.0), FilledBy: names("TV", "WP1", "Vrieco"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "26", Capacity: new(30.0), FilledBy: names("Mill", "Chlorinator"), Feeds: names("Bok1")},
			{Name: "27", Capacity: new(30.0), FilledBy: names("Mill"), Feeds: names("Bok1")},
			{Name: "28", Capacity: new(30.0), FilledBy: names("Mill", "Classifier"), Feeds: names("Bok2")},
			{Name: "29", Capacity: new(30.0), FilledBy: names("Mill", "Chlorinator"), Feeds: names("Bok2")},
			{Name: "30", Capacity: new(30.0), FilledBy: names("Mill"), Feeds: names("Bok2")},
			{Name: "31", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("Classifier")},
			{Name: "32", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("FIBC1", "Bulk")},
			{Name: "33", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("FIBC1", "Bulk")},
			{Name: "34", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("FIBC1", "Bulk")},
			{Name: "35", Capacity: new(28.0), FilledBy: names("TV", "WP1", "Vrieco"), Feeds: names("Pack1", "FIBC1", "Bulk")},
			{Name: "36", Capacity: new(28.0), FilledBy: names("Classifier")},
			{Name: "38", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("Pack1", "FIBC1")},
			{Name: "39", Capacity: new(28.0), FilledBy: names("Bok3"), Feeds: names("Pack1")},
			{Name: "40", Capacity: new(28.0), FilledBy: names("Bok3"), Feeds: names("Pack1")},
			{Name: "41", Capacity: new(28.0), FilledBy: names("Bok3"), Feeds: names("Pack1")},
			{Name: "42", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("Classifier")},
			{Name: "44", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("Bulk")},
			{Name: "46", Capacity: new(28.0), FilledBy: names("TV"), Feeds: names("Bulk")},
			{Name: "47", Capacity: new(28.0), FilledBy: names("Classifier")},
			{Name: "48", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("Agglom", "TV", "WP1", "Bulk")},
			{Name: "49", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("Bulk")},
			{Name: "50", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("Bulk")},
			{Name: "51", Capacity: new(28.0), FilledBy: names("Mill"), Feeds: names("Bok3")},
			{Name: "52", Capacity: new(28.0), FilledBy: names("Mill", "Chlorinator"), Feeds: names("Bok3")},
			{Name: "53", Capacity: new(20.0), FilledBy: names("Mill", "Bok1", "Bok2"), Feeds: names("Agglom", "TV", "WP1")},
			{Name: "54", Capacity: new(28.0), FilledBy: names("Mill", "Bok3"), Feeds: names("Agglom", "TV", "WP1", "FIBC1", "Bulk")},
			{Name: "55", Capacity: new(20.0), FilledBy: names("TV", "WP1", "Vrieco"), Feeds: names("Bulk")},
			{Name: "56", Capacity: new(28.0), FilledBy: names("Mill", "Classifier"), Feeds: names("Agglom", "TV", "WP1", "FIBC1", "Bulk")},
			{Name: "57", Capacity: new(20.0), FilledBy: names("Classifier", "Chlorinator", "TV", "WP1", "Vrieco"), Feeds: names("Agglom", "TV", "WP1", "Bulk")},
			{Name: "58", Capacity: new(21.0), FilledBy: names("Mill", "Chlorinator"), Feeds: names("Agglom", "TV", "WP1", "Bulk")},
			{Name: "59", Capacity: new(18.0), FilledBy: names("Classifier", "Chlorinator"), Feeds: names("Agglom", "TV", "WP1")},
			{Name: "60", Capacity: new(22.0), FilledBy: names("Mill", "Classifier", "Chlorinator", "TV", "WP1", "Vrieco"), Feeds: names("Agglom", "TV", "WP1", "FIBC1", "Bulk")},
			{Name: "61", Capacity: new(21.0), FilledBy: names("Mill", "Bok1", "Bok2", "Bok3"), Feeds: names("Batch Mix", "FIBC1", "Bulk")},
			{Name: "62", Capacity: new(21.0), FilledBy: names("Mill"), Feeds: names("Batch Mix", "FIBC1", "Bulk")},
			{Name: "MCP1", Capacity: new(20.0), FilledBy: names("Bok3"), Feeds: names("WP2", "Pack2")},
			{Name: "MCP2", Capacity: new(20.0), FilledBy: names("Bok3", "WP2"), Feeds: names("Pack2")},
			{Name: "MCP3", Capacity: new(20.0), FilledBy: names("Bok3"), Feeds: names("WP2", "Pack2")},
			{Name: "MCP4", Capacity: new(20.0), FilledBy: names("Bok3"), Feeds: names("Pack2")},
		},
		Orders: []planner.Order{
			{Name: "SO-4100", Customer: "Customer 1", Product: "Base B 25 kg", Quantity: 10, Due: at(1, 6)},
			{Name: "SO-4101", Customer: "Customer 15", Product: "Cones 2 25 kg", Quantity: 6, Due: at(0, 22)},
			{Name: "SO-4102", Customer: "Customer 13", Product: "ST2 FIBC", Quantity: 16, Due: at(0, 22)},
			{Name: "SO-4103", Customer: "Customer 8", Product: "ST8 25 kg", Quantity: 12, Due: at(0, 22)},
			{Name: "SO-4104", Customer: "Customer 18", Product: "Dried ST10 FIBC", Quantity: 4, Due: at(0, 22)},
			{Name: "SO-4105", Customer: "Customer 13", Product: "Dried ST4 FIBC", Quantity: 10, Due: at(1, 6)},
			{Name: "SO-4106", Customer: "Customer 1", Product: "ST4 25 kg", Quantity: 12, Due: at(2, 6)},
			{Name: "SO-4107", Customer: "Customer 18", Product: "ST6 25 kg", Quantity: 12, Due: at(1, 22)},
			{Name: "SO-4108", Customer: "Customer 8", Product: "Batter 1 FIBC", Quantity: 10, Due: at(1, 6)},
			{Name: "SO-4109", Customer: "Customer 14", Product: "MC2 16 kg", Quantity: 8, Due: at(1, 14)},
			{Name: "SO-4110", Customer: "Customer 6", Product: "HT2 25 kg", Quantity: 6, Due: at(1, 6)},
			{Name: "SO-4111", Customer: "Customer 6", Product: "Base B 25 kg", Quantity: 16, Due: at(1, 14)},
			{Name: "SO-4112", Customer: "Customer 11", Product: "ST1 FIBC", Quantity: 16, Due: at(1, 14)},
			{Name: "SO-4113", Customer: "Customer 8", Product: "ST14 FIBC", Quantity: 12, Due: at(1, 6)},
			{Name: "SO-4114", Customer: "Customer 3", Product: "Dried MC3 25 kg", Quantity: 8, Due: at(2, 14)},
			{Name: "SO-4115", Customer: "Customer 18", Product: "MC1 25 kg", Quantity: 10, Due: at(3, 22)},
			{Name: "SO-4116", Customer: "Customer 18", Product: "Dried Base B bulk", Quantity: 6, Due: at(0, 22)},
			{Name: "SO-4117", Customer: "Customer 6", Product: "Dried ST4 25 kg", Quantity: 8, Due: at(2, 22)},
			{Name: "SO-4118", Customer: "Customer 6", Product: "MC2 25 kg", Quantity: 10, Due: at(1, 22)},
			{Name: "SO-4119", Customer: "Customer 13", Product: "Base B FIBC", Quantity: 3, Due: at(0, 22)},
			{Name: "SO-4120", Customer: "Customer 1", Product: "ST7 FIBC", Quantity: 16, Due: at(2, 14)},
			{Name: "SO-4121", Customer: "Customer 17", Product: "MC4 25 kg", Quantity: 12, Due: at(2, 22)},
			{Name: "SO-4122", Customer: "Customer 7", Product: "Dried ST12 bulk", Quantity: 6, Due: at(2, 6)},
			{Name: "SO-4123", Customer: "Customer 14", Product: "ST4 25 kg", Quantity: 12, Due: at(3, 6)},
			{Name: "SO-4124", Customer: "Customer 8", Product: "ST4 bulk", Quantity: 24, Due: at(3, 14)},
			{Name: "SO-4125", Customer: "Customer 2", Product: "ST4 FIBC", Quantity: 10, Due: at(2, 22)},
			{Name: "SO-4126", Customer: "Customer 17", Product: "Base B 25 kg", Quantity: 10, Due: at(2, 6)},
			{Name: "SO-4127", Customer: "Customer 7", Product: "ST13 FIBC", Quantity: 12, Due: at(3, 6)},
			{Name: "SO-4128", Customer: "Customer 17", Product: "ST11 FIBC", Quantity: 10, Due: at(2, 22)},
			{Name: "SO-4129", Customer: "Customer 18", Product: "Batter 1 FIBC", Quantity: 16, Due: at(2, 6)},
			{Name: "SO-4130", Customer: "Customer 3", Product: "Dried ST2 bulk", Quantity: 6, Due: at(1, 14)},
			{Name: "SO-4131", Customer: "Customer 8", Product: "ST14 FIBC", Quantity: 16, Due: at(1, 22)},
			{Name: "SO-4132", Customer: "Customer 13", Product: "ST3 FIBC", Quantity: 3, Due: at(0, 22)},
			{Name: "SO-4133", Customer: "Customer 15", Product: "Batter 1 FIBC", Quantity: 3, Due: at(0, 22)},
			{Name: "SO-4134", Customer: "Customer 4", Product: "ST2 25 kg", Quantity: 10, Due: at(3, 6)},
			{Name: "SO-4135", Customer: "Customer 2", Product: "Batter 1 25 kg", Quantity: 8, Due: at(2, 14)},
			{Name: "SO-4136", Customer: "Customer 13", Product: "Base A 25 kg", Quantity: 5, Due: at(1, 6)},
			{Name: "SO-4137", Customer: "Customer 3", Product: "ST13 FIBC", Quantity: 3, Due: at(0, 22)},
			{Name: "SO-4138", Customer: "Customer 18", Product: "ST5 25 kg", Quantity: 8, Due: at(0, 22)},
			{Name: "SO-4139", Customer: "Customer 4", Product: "Base E 25 kg", Quantity: 5, Due: at(0, 22)},
			{Name: "SO-4140", Customer: "Customer 16", Product: "Cake 2 25 kg", Quantity: 10, Due: at(0, 22)},
			{Name: "SO-4141", Customer: "Customer 2", Product: "ST1 bulk", Quantity: 24, Due: at(2, 6)},
			{Name: "SO-4142", Customer: "Customer 17", Product: "ST1 25 kg", Quantity: 8, Due: at(2, 14)},
			{Name: "SO-4143", Customer: "Customer 8", Product: "ST10 bulk", Quantity: 24, Due: at(4, 6)},
			{Name: "SO-4144", Customer: "Customer 1", Product: "Base A bulk", Quantity: 12, Due: at(0, 14)},
			{Name: "SO-4145", Customer: "Customer 1", Product: "Base F FIBC", Quantity: 12, Due: at(0, 22)},
			{Name: "SO-4146", Customer: "Customer 10", Product: "MC4 16 kg", Quantity: 16, Due: at(1, 6)},
			{Name: "SO-4147", Customer: "Customer 15", Product: "ST6 25 kg", Quantity: 16, Due: at(3, 14)},
			{Name: "SO-4148", Customer: "Customer 9", Product: "Cake 1 bulk", Quantity: 12, Due: at(1, 6)},
			{Name: "SO-4149", Customer: "Customer 14", Product: "MC2 25 kg", Quantity: 12, Due: at(2, 22)},
			{Name: "SO-4150", Customer: "Customer 6", Product: "MC4 25 kg", Quantity: 12, Due: at(0, 14)},
			{Name: "SO-4151", Customer: "Customer 5", Product: "Batter 1 25 kg", Quantity: 3, Due: at(2, 6)},
		},
	}
}
