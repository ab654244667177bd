analysis tow: towline { span = 400 m, weight = 100 N/m, pull = 250 kN }
constraint seabed { require tow.sag == 8 m }
