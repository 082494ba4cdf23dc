<log><entry>wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave
wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave
wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave
wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave
wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave
wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave
wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave wave</entry></log>
