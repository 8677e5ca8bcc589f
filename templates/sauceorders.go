package templates

// sauceOrders is a week of the sauce kitchen's orders.
var sauceOrders = [...]struct {
	number    int
	product   string
	cases     float64
	day, hour int
	customer  rune
}{
	{1000, "Garlic pails", 40, 4, 16, 'C'}, {1001, "Ketchup bottles", 60, 0, 16, 'G'}, {1002, "Brown jars", 20, 4, 12, 'D'},
	{1004, "Chilli pails", 30, 1, 16, 'D'}, {1006, "Mayo pails", 30, 3, 22, 'B'}, {1011, "Garlic pails", 60, 1, 12, 'A'},
	{1013, "Garlic pails", 20, 1, 12, 'H'}, {1014, "Ketchup pails", 10, 0, 16, 'C'}, {1015, "Garlic pails", 80, 1, 12, 'D'},
	{1017, "Chilli jars", 80, 2, 16, 'G'}, {1022, "Barbecue pails", 80, 3, 16, 'F'}, {1028, "Ketchup pails", 40, 4, 12, 'H'},
	{1032, "Barbecue bottles", 30, 0, 12, 'E'}, {1044, "Chilli jars", 40, 3, 12, 'D'}, {1048, "Brown bottles", 10, 0, 12, 'F'},
	{1051, "Garlic bottles", 20, 2, 12, 'H'}, {1052, "Chilli pails", 20, 0, 22, 'A'}, {1055, "Brown jars", 30, 3, 12, 'F'},
	{1060, "Garlic bottles", 10, 0, 12, 'C'}, {1061, "Barbecue bottles", 60, 2, 12, 'G'}, {1066, "Brown bottles", 60, 4, 12, 'F'},
	{1068, "Barbecue pails", 10, 0, 12, 'B'}, {1083, "Brown bottles", 20, 3, 12, 'A'}, {1086, "Ketchup pails", 20, 3, 16, 'C'},
	{1087, "Ketchup bottles", 20, 3, 16, 'F'}, {1088, "Chilli bottles", 20, 3, 12, 'B'}, {1095, "Barbecue pails", 30, 2, 12, 'D'},
	{1097, "Mayo jars", 10, 2, 12, 'C'}, {1102, "Mayo jars", 60, 3, 16, 'H'}, {1105, "Ketchup jars", 10, 4, 12, 'D'},
	{1107, "Brown pails", 40, 0, 12, 'C'}, {1110, "Ketchup pails", 40, 1, 16, 'F'}, {1112, "Barbecue bottles", 60, 1, 22, 'D'},
	{1113, "Mayo bottles", 20, 1, 16, 'D'}, {1116, "Mayo jars", 80, 3, 16, 'G'}, {1117, "Mayo bottles", 10, 0, 16, 'D'},
	{1118, "Barbecue bottles", 40, 1, 16, 'F'}, {1119, "Brown pails", 20, 1, 16, 'G'}, {1124, "Chilli jars", 40, 2, 16, 'A'},
	{1130, "Barbecue bottles", 30, 0, 12, 'B'}, {1136, "Mayo bottles", 20, 0, 16, 'E'}, {1137, "Chilli pails", 10, 4, 12, 'C'},
	{1145, "Ketchup jars", 60, 2, 12, 'A'}, {1148, "Barbecue bottles", 10, 1, 22, 'B'}, {1151, "Barbecue jars", 20, 2, 12, 'G'},
	{1155, "Ketchup pails", 80, 2, 22, 'D'}, {1157, "Barbecue jars", 60, 3, 16, 'E'}, {1162, "Chilli bottles", 10, 0, 16, 'D'},
	{1169, "Garlic jars", 40, 4, 16, 'C'}, {1170, "Mayo pails", 40, 2, 16, 'B'}, {1176, "Brown pails", 80, 1, 22, 'A'},
	{1177, "Garlic pails", 10, 4, 16, 'E'}, {1180, "Chilli pails", 60, 4, 12, 'D'}, {1182, "Barbecue jars", 80, 4, 16, 'B'},
	{1186, "Ketchup jars", 40, 4, 12, 'H'}, {1187, "Chilli jars", 60, 3, 12, 'B'}, {1189, "Garlic pails", 60, 3, 12, 'G'},
	{1191, "Chilli bottles", 60, 3, 12, 'F'}, {1194, "Brown bottles", 20, 0, 12, 'G'}, {1195, "Chilli bottles", 30, 1, 12, 'H'},
	{1196, "Brown bottles", 40, 4, 12, 'B'}, {1199, "Ketchup pails", 60, 0, 16, 'H'}, {1201, "Brown pails", 80, 2, 22, 'H'},
	{1206, "Chilli jars", 10, 2, 16, 'B'}, {1207, "Mayo bottles", 20, 4, 12, 'B'}, {1211, "Barbecue jars", 60, 4, 16, 'H'},
	{1212, "Chilli jars", 30, 2, 16, 'G'}, {1213, "Garlic bottles", 10, 2, 12, 'E'}, {1216, "Ketchup bottles", 20, 1, 12, 'E'},
	{1218, "Ketchup jars", 60, 4, 12, 'H'}, {1221, "Ketchup bottles", 10, 0, 12, 'D'}, {1224, "Mayo bottles", 40, 1, 16, 'A'},
	{1228, "Mayo pails", 80, 0, 22, 'B'}, {1230, "Garlic pails", 20, 0, 12, 'D'}, {1234, "Garlic jars", 30, 4, 16, 'A'},
	{1235, "Barbecue pails", 30, 1, 22, 'G'}, {1240, "Garlic jars", 80, 3, 12, 'B'}, {1241, "Garlic pails", 10, 0, 12, 'G'},
	{1245, "Chilli pails", 40, 2, 22, 'C'}, {1246, "Ketchup jars", 30, 4, 12, 'F'}, {1248, "Barbecue pails", 30, 4, 16, 'G'},
	{1249, "Brown bottles", 30, 0, 12, 'H'}, {1250, "Garlic bottles", 40, 3, 12, 'F'}, {1253, "Garlic bottles", 30, 0, 12, 'B'},
	{1255, "Brown jars", 80, 2, 16, 'E'}, {1256, "Mayo pails", 40, 2, 16, 'B'}, {1257, "Mayo pails", 20, 3, 16, 'E'},
	{1258, "Brown bottles", 40, 2, 12, 'C'}, {1259, "Mayo pails", 60, 2, 16, 'D'}, {1260, "Brown jars", 10, 3, 12, 'A'},
	{1262, "Brown jars", 40, 4, 12, 'D'}, {1263, "Mayo bottles", 40, 4, 12, 'A'}, {1265, "Brown bottles", 30, 4, 12, 'F'},
	{1266, "Brown pails", 30, 3, 12, 'B'}, {1270, "Mayo bottles", 60, 1, 16, 'D'}, {1276, "Mayo jars", 10, 3, 16, 'G'},
	{1277, "Garlic bottles", 10, 1, 12, 'E'}, {1280, "Chilli pails", 20, 3, 12, 'E'}, {1283, "Mayo pails", 10, 1, 16, 'F'},
	{1284, "Garlic pails", 80, 2, 12, 'G'}, {1291, "Barbecue pails", 20, 0, 12, 'E'}, {1295, "Chilli bottles", 20, 4, 12, 'G'},
	{1296, "Ketchup pails", 80, 3, 16, 'F'}, {1297, "Barbecue pails", 60, 4, 16, 'D'}, {1300, "Brown pails", 20, 2, 22, 'B'},
	{1301, "Brown pails", 10, 2, 22, 'B'}, {1302, "Chilli pails", 60, 0, 22, 'G'}, {1303, "Ketchup bottles", 80, 3, 16, 'A'},
	{1311, "Ketchup pails", 60, 0, 16, 'B'}, {1312, "Ketchup bottles", 60, 3, 16, 'B'}, {1320, "Mayo bottles", 60, 4, 12, 'H'},
	{1322, "Barbecue jars", 80, 2, 12, 'H'}, {1323, "Garlic jars", 80, 4, 16, 'H'}, {1328, "Garlic jars", 80, 2, 12, 'F'},
	{1329, "Garlic bottles", 60, 3, 12, 'C'}, {1330, "Barbecue jars", 60, 4, 16, 'G'}, {1332, "Garlic bottles", 20, 1, 12, 'C'},
	{1333, "Brown bottles", 30, 0, 12, 'G'}, {1346, "Barbecue bottles", 80, 1, 16, 'G'}, {1350, "Chilli jars", 60, 4, 12, 'G'},
	{1351, "Chilli bottles", 80, 1, 12, 'G'}, {1353, "Mayo pails", 10, 4, 12, 'F'}, {1354, "Mayo jars", 60, 4, 12, 'H'},
	{1356, "Mayo pails", 60, 0, 16, 'G'}, {1358, "Brown jars", 80, 3, 12, 'E'}, {1362, "Mayo bottles", 40, 2, 12, 'C'},
	{1369, "Mayo pails", 40, 0, 22, 'E'}, {1370, "Garlic pails", 60, 2, 12, 'G'}, {1371, "Garlic jars", 30, 3, 12, 'D'},
	{1384, "Ketchup bottles", 80, 1, 16, 'E'}, {1389, "Garlic pails", 40, 0, 12, 'H'}, {1391, "Barbecue pails", 30, 0, 12, 'B'},
	{1393, "Mayo pails", 30, 1, 16, 'C'},
}
