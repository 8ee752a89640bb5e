// Unit 1 with eight coils, on libmodbus as its own examples use it. Prints each change of a coil.
// Usage: libmodbus-server /PATH/OF/TERMINAL, or libmodbus-server TCP-PORT

#include <modbus/modbus.h>

#include <array>
#include <cerrno>
#include <iostream>
#include <memory>
#include <string>

int main(int argc, char *argv[])
{
    constexpr int coils = 8;
    const std::string place = argc == 2 ? argv[1] : "0";
    const bool isSerial = place.starts_with('/');
    const std::unique_ptr<modbus_t, decltype(&modbus_free)> line(
        isSerial ? modbus_new_rtu(place.c_str(), 9600, 'N', 8, 1)
                 : modbus_new_tcp_pi("127.0.0.1", place.c_str()),
        modbus_free);
    const std::unique_ptr<modbus_mapping_t, decltype(&modbus_mapping_free)> board(
        modbus_mapping_new(coils, 0, 0, 0), modbus_mapping_free);
    modbus_set_slave(line.get(), 1);
    int listener = isSerial ? modbus_connect(line.get()) : modbus_tcp_pi_listen(line.get(), 1);
    if (listener < 0)
        return 1;
    std::cout << std::unitbuf << "ready\n";

    std::array<uint8_t, MODBUS_TCP_MAX_ADU_LENGTH> request{};
    std::array<uint8_t, coils> shown{};
    for (bool isConnected = isSerial;;) {
        if (!isConnected && modbus_tcp_pi_accept(line.get(), &listener) < 0)
            return 1;
        const int size = modbus_receive(line.get(), request.data());
        isConnected = isSerial || size >= 0;
        if (!isConnected)
            modbus_close(line.get());
        else if (size < 0 && (errno == ECONNRESET || errno == EIO))
            return 0;
        else if (size > 0)
            modbus_reply(line.get(), request.data(), size, board.get());
        for (int index = 0; index < coils; ++index) {
            if (shown.at(index) == board->tab_bits[index])
                continue;
            shown.at(index) = board->tab_bits[index];
            std::cout << "relay " << index + 1 << (shown.at(index) != 0 ? " on\n" : " off\n");
        }
    }
}
