<?xml version="1.0" encoding="ISO-8859-1"?>
<log><entry n="3">La marée à Québec</entry></log>
