-- Starts a Neovim with the plugin in a copy of the example handbook, and drives it as a user would.

--- Long, because it only runs out when a test fails or the machine is very busy.
local TIMEOUT_MS = 1000 * tonumber(vim.env.TWICETOLD_TIMEOUT or 90)

local editors = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))

local Neovim = {}
Neovim.__index = Neovim

--- The editors of the current test.
local running = {}

local function run(...)
  local result = vim.system({ ... }):wait()
  assert(result.code == 0, result.stderr)
end

local function commit_all(folder, subject)
  run("git", "-C", folder, "add", ".")
  run("git", "-C", folder, "-c", "user.name=Test", "-c", "user.email=test@invalid", "commit", "-m", subject)
end

--- Options: `files` to add, `init` for the end of init.lua, `git` to commit the files first,
--- `copied` to add a page that two versions of a guide share.
--- With `git`, `fix = { path, old, new }` makes a second commit that replaces text in one file.
function Neovim.open(file, options)
  options = options or {}
  local home = vim.fn.tempname()
  local self = setmetatable({ folder = home .. "/handbook" }, Neovim)
  vim.fn.mkdir(home)
  run("cp", "-r", editors .. "/../examples/handbook", editors .. "/nvim", home)
  if options.copied then
    run("cp", "-r", editors .. "/tests/copied/.", self.folder)
  end
  for name, text in pairs(options.files or {}) do
    vim.fn.writefile(vim.split(text, "\n"), self.folder .. "/" .. name, "b")
  end
  if options.git then
    run("git", "-C", self.folder, "init")
    commit_all(self.folder, "Start")
  end
  if options.fix then
    local path, old, new = unpack(options.fix)
    path = self.folder .. "/" .. path
    local text = table.concat(vim.fn.readfile(path), "\n"):gsub(old, new)
    vim.fn.writefile(vim.split(text, "\n"), path)
    commit_all(self.folder, "Fix one copy")
  end
  vim.fn.writefile({
    ("vim.opt.runtimepath:append(%q)"):format(home .. "/nvim"),
    "_G.messages = {} vim.notify = function(message) table.insert(messages, message) end",
    "vim.o.columns, vim.o.lines = 200, 50",
    unpack(vim.split(options.init or "", "\n")),
  }, home .. "/init.lua")

  local command = { vim.v.progpath, "--embed", "--headless", "-n", "-i", "NONE", "-u", home .. "/init.lua", file }
  self.channel = vim.fn.jobstart(command, {
    rpc = true,
    cwd = self.folder,
    env = {
      PATH = vim.fs.dirname(vim.env.TWICETOLD_SERVER) .. ":" .. vim.env.PATH,
      XDG_CONFIG_HOME = home,
      XDG_DATA_HOME = home,
      XDG_STATE_HOME = home,
    },
  })
  table.insert(running, self)
  return self
end

--- Ends the test's editors. An error in a callback shows only in their message history.
function Neovim.close_all()
  local history = {}
  for _, nvim in ipairs(running) do
    table.insert(history, select(2, pcall(nvim.get, nvim, "vim.fn.execute('messages')")))
    vim.fn.jobstop(nvim.channel)
  end
  running = {}
  return table.concat(history, "\n")
end

function Neovim:type(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

function Neovim:get(expression)
  return vim.rpcrequest(self.channel, "nvim_exec_lua", "return " .. expression, {})
end

--- Waits until `read` gives the expected table or number, or a string that matches the expected pattern.
function Neovim:eventually(read, expected)
  local deadline = vim.uv.hrtime() + TIMEOUT_MS * 1e6
  while true do
    local actual = type(read) == "string" and self:get(read) or read(self)
    if type(expected) == "string" and tostring(actual):find(expected) or vim.deep_equal(actual, expected) then
      return
    elseif vim.uv.hrtime() > deadline then
      error(("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
    end
    vim.wait(25)
  end
end

--- Waits until the server has seen all that was typed, and has published what follows from it.
function Neovim:settle()
  self:eventually("#vim.lsp.get_clients({ bufnr = 0 })", 1)
  local request = "vim.lsp.get_clients({ bufnr = 0 })[1]:request_sync('twicetold/settle', vim.empty_dict(), %d, 0)"
  self:eventually(request:format(TIMEOUT_MS), {})
end

function Neovim:screen()
  return self:get([[(function()
    vim.cmd.redraw()
    local cells = {}
    for row = 1, vim.o.lines do
      for column = 1, vim.o.columns do
        table.insert(cells, vim.fn.screenstring(row, column))
      end
      table.insert(cells, "\n")
    end
    return (table.concat(cells):gsub(" +\n", "\n"))
  end)()]])
end

function Neovim:messages()
  return self:get("table.concat(messages, '\\n')")
end

function Neovim:place()
  return self:get("vim.fn.expand('%:.') .. ':' .. vim.fn.line('.')")
end

--- Each entry as `path:line:column text`.
function Neovim:quickfix()
  return self:get([[vim.iter(vim.fn.getqflist()):map(function(item)
    return ("%s:%d:%d %s"):format(vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":."), item.lnum, item.col, item.text)
  end):join("\n")]])
end

--- A reader of the texts that have this highlight group, joined by `|`.
function Neovim.highlighted(group)
  return ([[vim.iter(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true })):map(function(mark)
    local _, row, column, details = unpack(mark)
    if details.hl_group == %q and math.max(row, details.end_row) < vim.fn.line("$") then
      return table.concat(vim.api.nvim_buf_get_text(0, row, column, details.end_row, details.end_col, {}), " ")
    end
  end):join("|")]]):format(group)
end

--- A reader of the lines that have this bar in the margin, such as `3-5 9-12`.
function Neovim.margin(group)
  return ([[vim.iter(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true })):map(function(mark)
    return mark[4].sign_hl_group == %q and (mark[2] + 1) .. "-" .. (mark[4].end_row + 1) or nil
  end):join(" ")]]):format(group)
end

--- A reader of the current buffer's messages with this diagnostic code.
function Neovim.diagnostics(code)
  return ([[vim.iter(vim.diagnostic.get(0)):map(function(diagnostic)
    return diagnostic.code == %q and diagnostic.message or nil
  end):join("\n")]]):format(code)
end

--- A reader of a file's buffer.
function Neovim.text(name)
  return ("table.concat(vim.fn.getbufline(%q, 1, '$'), ' ')"):format(name)
end

return Neovim
