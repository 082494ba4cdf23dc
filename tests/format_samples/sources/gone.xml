<log><entry n="4">struck out</entry></log>
