"""A file to start from, with made-up counts."""

TEMPLATE_CSV = """\
date,region,new_cases,new_deaths,population
2024-03-01,North,12,0,850000
2024-03-01,South,4,0,1200000
2024-03-02,North,15,1,850000
2024-03-02,South,0,0,1200000
2024-03-03,North,11,0,850000
2024-03-03,South,7,0,1200000
"""
