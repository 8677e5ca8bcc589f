package sheets

func (v *view) materialDecisions() []decision { return nil }
