<?xml version="1.0" encoding="UTF-8"?>
<shelf room="study">
<book id="b1"><title>Tides &amp; Harbours</title><price>12.50</price></book>
<book id="b2"><title>A Year of Moss</title><price>8.00</price></book>
<book id="b3"><title>Paper Bridges</title><price>21.00</price><note>Signed <em>twice</em>.</note></book>
</shelf>
