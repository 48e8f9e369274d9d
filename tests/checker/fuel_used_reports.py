"""An invented report with rows of fuel used."""


def fuel_used():
    header = "category,pollutant,unit,1990,2005,2023\n"
    rows = """1A3bi,NOx,kt,40,20,10
1A3bi,SOx,kt,4,2,1
1A3bi,NH3,kt,1,2,NO
1A3bi,NMVOC,kt,9,NE,3
1A3bi,Cd,t,0.000004,0.000002,0.000001
1A3bi(fu),NOx,kt,38,21,10.4
1A3bi(fu),SOx,kt,NE,2,0.9
1A3bi(fu),NH3,kt,1,IE,0.5
1A3bi(fu),NMVOC,kt,9,5,3
1A3bi(fu),Cd,t,0.000005,0.000002,0.000001
1A3bii,NOx,kt,4,3,2
1A3bii(fu),NOx,kt,4,3,2
1A3biii(fu),NOx,kt,4,3,2
"""
    earlier = rows.replace("38,21,10.4", "38,22,10.4")
    return {
        "data/report.toml": "format = 1",
        "data/2024/emissions.csv": header + earlier,
        "data/2025/emissions.csv": header + rows,
    }


def fuel_used_between():
    rows = """category,pollutant,unit,2005,2010,2011,2023,confidential
1A3bi,NOx,kt,50,50,50,50,
1A3bi(fu),NOx,kt,50,80,70,50,
2D3a,NMVOC,kt,9,8,7,6,
2D3d,NMVOC,kt,29,28,27,26,
1A3bv,NMVOC,kt,4,3,2,1,
1A3bv(fu),NMVOC,kt,5,4,3,2,yes
"""
    return {
        "data/report.toml": "format = 1",
        "data/2024/emissions.csv": rows + "1A3bi,SOx,kt,NA,NA,NA,NA,\n",
        "data/2025/emissions.csv": rows + "1A3bi,SOx,kt,NE,NE,NE,NE,\n",
        "data/2025/notes.toml": '[category.1A3bv]\nrecalculation = "Checked again."\n',
    }
