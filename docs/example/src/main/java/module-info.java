module example {
    requires io.dhuff.client;
    requires io.dhuff.server;
}
