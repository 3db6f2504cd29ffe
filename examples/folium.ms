# The folium of Descartes
t
0
x = 3*t/(1+t^3),
y = 3*t^2/(1+t^3)
